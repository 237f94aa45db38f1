#include "base/human.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/number.h"

struct ipck_word ipck_human_size(uint64_t bytes)
{
	const char *letter = "BKMGTPE";
	uint64_t unit = 1;
	struct ipck_word word;

	while (bytes / unit >= IPCK_KIB) {
		unit *= IPCK_KIB;
		letter++;
	}
	unsigned int whole = (unsigned int)(bytes / unit);
	/* The largest unit is 2^60, so ten times the remainder still fits. */
	unsigned int tenths = (unsigned int)((bytes % unit * 10 + unit / 2) / unit);

	if (tenths == 10) {
		whole++;
		tenths = 0;
	}
	if (tenths)
		snprintf(word.text, sizeof(word.text), "%u.%u%c", whole, tenths, *letter);
	else
		snprintf(word.text, sizeof(word.text), "%u%c", whole, *letter);
	return word;
}

static struct ipck_word with_unit(int64_t count, char unit)
{
	struct ipck_word word;

	snprintf(word.text, sizeof(word.text), "%" PRId64 "%c", count, unit);
	return word;
}

struct ipck_word ipck_human_duration(int64_t seconds)
{
	if (seconds >= 2 * IPCK_DAY_SECONDS)
		return with_unit(seconds / IPCK_DAY_SECONDS, 'd');
	if (seconds >= 2 * IPCK_HOUR_SECONDS)
		return with_unit(seconds / IPCK_HOUR_SECONDS, 'h');
	if (seconds >= 2 * IPCK_MINUTE_SECONDS)
		return with_unit(seconds / IPCK_MINUTE_SECONDS, 'm');
	return with_unit(seconds, 's');
}
