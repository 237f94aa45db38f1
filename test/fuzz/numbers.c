/* Sizes, keys, ids, durations and names, as typed. */
#include <inttypes.h>

#include "base/parse.h"
#include "fuzz.h"
#include "ipc/posix.h"

FUZZ
{
	char *const text = as_text(data, size);
	char again[IPCK_NAME_SIZE];
	uint64_t bytes, same_bytes;
	uint32_t key, same_key;
	int64_t seconds;
	int32_t id;

	if (ipck_parse_size(text, &bytes) == 0) {
		snprintf(again, sizeof(again), "%" PRIu64, bytes);
		HOLDS(ipck_parse_size(again, &same_bytes) == 0 && same_bytes == bytes &&
		      *ipck_human_size(bytes).text);
	}
	if (ipck_parse_key(text, &key) == 0) {
		snprintf(again, sizeof(again), "%" PRId32, (int32_t)key);
		HOLDS(ipck_parse_key(again, &same_key) == 0 && same_key == key);
	}
	HOLDS(ipck_parse_duration(text, &seconds) < 0 || seconds >= 0);
	HOLDS(ipck_parse_int32(text, &id) < 0 || id == strtoll(text, NULL, 10));
	HOLDS(ipck_posix_name(IPCK_PSHM, text, again) < 0 || strrchr(again, '/') == again);
	free(text);
	return 0;
}
