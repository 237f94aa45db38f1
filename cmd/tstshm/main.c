/* tstshm: can a shared area of this size be attached at this address? */
#include "common/output/message.h"
#include "tstshm/answer.h"

int main(int argc, char **argv)
{
	struct answer answer = { 0 };
	struct settings settings;

	settings_parse(&settings, argc, argv);
	if (!settings.area.size)
		return finish(survey_run(&settings));
	answer_find(&settings, &answer);
	(settings.json ? answer_print_json : answer_print)(&settings, &answer);
	ipck_space_free(&answer.space);
	return finish(answer.obstacle ? STATUS_UNUSABLE : STATUS_USABLE);
}
