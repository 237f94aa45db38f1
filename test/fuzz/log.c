/* The logs that explain reads. */
#include "diagnose/log.h"
#include "fuzz.h"

FUZZ
{
	const struct ipck_machine machine = small_machine();
	char *const text = as_text(data, size);
	bool *const found = calloc(ipck_error_count, sizeof(*found));
	struct ipck_symptoms symptoms;

	ipck_errors_find(text, found, &symptoms);
	for (enum ipck_cause cause = 0; cause < IPCK_CAUSE_COUNT; cause++)
		HOLDS(*ipck_diagnose(cause, &machine, &symptoms).evidence);
	free(found);
	free(text);
	return 0;
}
