/* The code files of other users' processes. */
#include "fuzz.h"
#include "kernel/snapshot.h"

FUZZ
{
	struct ipck_image image = { 0 };

	ipck_image_add_file(as_descriptor(data, size), size % 2, &image);
	HOLDS(!(image.calls & ~IPCK_SYSV_TYPES));
	return 0;
}
