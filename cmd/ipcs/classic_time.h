/* Local times as the classic views show them. The time 0 is shown as "Not set". */
#pragma once

#include <stdint.h>

struct classic_time {
	char text[32];
};

/* Unix seconds in the form of ctime(3), without its newline: "Mon Jan  2 15:04:05 2006". */
struct classic_time classic_time(int64_t time);

/* The same without the weekday and the year: "Jan  2 15:04:05". */
struct classic_time classic_time_short(int64_t time);
