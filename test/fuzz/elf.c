/* The code files of other users' processes. */
#include "fuzz.h"
#include "proc/snapshot.h"

FUZZ
{
	struct ipck_code_file file = { 0 };

	ipck_code_file_read(as_descriptor(data, size), size % 2, &file);
	HOLDS(!((file.gets | file.operates) & ~IPCK_SYSV_TYPES));
	return 0;
}
