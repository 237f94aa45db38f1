#include "base/human.h"

#include <inttypes.h>
#include <stdio.h>

struct ipck_word ipck_human_size(uint64_t bytes)
{
	static const char letters[] = "BKMGTPE";
	struct ipck_word word;
	unsigned int shift = 0;

	while (shift < 60 && bytes >> (shift + 10))
		shift += 10;
	const uint64_t rest = bytes & ((UINT64_C(1) << shift) - 1);
	const unsigned int tenths =
		(unsigned int)((rest * 10 + (UINT64_C(1) << shift) / 2) >> shift);
	const unsigned int whole = (unsigned int)(bytes >> shift) + tenths / 10;

	if (tenths % 10)
		snprintf(word.text, sizeof(word.text), "%u.%u%c", whole, tenths,
			 letters[shift / 10]);
	else
		snprintf(word.text, sizeof(word.text), "%u%c", whole, letters[shift / 10]);
	return word;
}

struct ipck_word ipck_human_duration(int64_t seconds)
{
	static const struct {
		int64_t from;
		int64_t unit;
		char letter;
	} steps[] = {
		{ 172800, 86400, 'd' }, { 7200, 3600, 'h' }, { 120, 60, 'm' }, { INT64_MIN, 1, 's' }
	};
	struct ipck_word word;
	unsigned int i = 0;

	while (seconds < steps[i].from)
		i++;
	snprintf(word.text, sizeof(word.text), "%" PRId64 "%c", seconds / steps[i].unit,
		 steps[i].letter);
	return word;
}
