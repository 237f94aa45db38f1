/* The views of util-linux's ipcs, byte for byte. */
#pragma once

#include "common/query/listing.h"

enum classic_view {
	VIEW_DEFAULT,
	VIEW_TIME,
	VIEW_PID,
	VIEW_CREATOR,
	VIEW_LIMITS,
	VIEW_SUMMARY,
};

enum classic_unit {
	UNIT_DEFAULT,
	UNIT_BYTES,
	UNIT_HUMAN,
};

/* The rows of one type, or those `selected`, in one of the first four views. Returns a status. */
int classic_list(enum ipck_type type, enum classic_view view, enum classic_unit unit,
		 const struct listing *selected);

/* -i. Returns an exit status. */
int classic_detail(const struct ipck_object *object, enum classic_unit unit);

void classic_limits(enum ipck_type type, enum classic_unit unit);
void classic_summary(enum ipck_type type, enum classic_unit unit);

/* ctime(3) without its newline, from `offset` on; "Not set" for 0. Lasts until the next call. */
const char *classic_time(int64_t time, size_t offset, size_t length);
