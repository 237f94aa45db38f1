/* ipcrm: remove IPC objects. */
#include <stdlib.h>

#include "common/message.h"
#include "ipcrm/direct.h"

int main(int argc, char **argv)
{
	struct settings settings;

	settings_parse(&settings, argc, argv);
	bool ok = remove_targets(&settings);

	ok &= remove_all(&settings);
	settings_free(&settings);
	return finish(ok ? EXIT_SUCCESS : EXIT_FAILURE);
}
