#include "tstshm/address.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "common/output/json.h"
#include "common/output/message.h"

void space_take(int32_t pid, struct ipck_space *space)
{
	const int error = ipck_space_read(pid, space);

	if (!error)
		return;
	if (!pid)
		die("cannot read /proc/self/maps: %s", strerror(-error));
	die("cannot read the address space of pid %d: %s", pid,
	    error == -ENODATA ? "it has none" : strerror(-error));
}

struct ipck_word address_text(uint64_t address)
{
	struct ipck_word word;

	snprintf(word.text, sizeof(word.text), "0x%" PRIx64, address);
	return word;
}

void json_address(const char *key, bool known, uint64_t address)
{
	json_text(key, known ? address_text(address).text : NULL);
}
