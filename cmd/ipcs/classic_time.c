#include "ipcs/classic_time.h"

#include <string.h>
#include <time.h>

enum {
	FULL_LENGTH = sizeof("Mon Jan  2 15:04:05 2006") - 1,
	WEEKDAY_LENGTH = sizeof("Mon ") - 1,
	SHORT_LENGTH = sizeof("Jan  2 15:04:05") - 1,
	CACHE_SLOTS = 64,
};

struct cached_time {
	int64_t time; /* 0 in a slot that is not used yet */
	struct classic_time converted;
};

static const struct classic_time not_set = { .text = "Not set" };

/* The text is empty if the time is out of range. */
static struct classic_time convert(int64_t time)
{
	const struct classic_time empty = { .text = "" };
	const time_t seconds = (time_t)time;
	struct classic_time result = empty;
	struct tm local;

	if (!localtime_r(&seconds, &local))
		return empty;
	if (!strftime(result.text, sizeof(result.text), "%a %b %e %H:%M:%S %Y", &local))
		return empty;
	/* util-linux cuts off a year of more than four digits. */
	result.text[FULL_LENGTH] = '\0';
	return result;
}

struct classic_time classic_time(int64_t time)
{
	/* Converting is slow, and neighbouring rows mostly have the same times. */
	static struct cached_time cache[CACHE_SLOTS];
	struct cached_time *slot = &cache[(uint64_t)time % CACHE_SLOTS];

	if (!time)
		return not_set;
	if (slot->time != time) {
		slot->time = time;
		slot->converted = convert(time);
	}
	return slot->converted;
}

struct classic_time classic_time_short(int64_t time)
{
	struct classic_time result = { .text = "" };

	if (!time)
		return not_set;
	const struct classic_time full = classic_time(time);

	memcpy(result.text, full.text + WEEKDAY_LENGTH, SHORT_LENGTH);
	return result;
}
