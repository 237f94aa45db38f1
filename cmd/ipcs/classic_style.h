/* The views and units of util-linux's ipcs, whose output the classic views copy byte for byte. */
#pragma once

enum classic_view {
	VIEW_DEFAULT,
	VIEW_TIME,    /* -t */
	VIEW_PID,     /* -p */
	VIEW_CREATOR, /* -c */
	VIEW_LIMITS,  /* -l */
	VIEW_SUMMARY, /* -u */
};

enum classic_unit {
	UNIT_DEFAULT, /* bytes, except that -l shows the limits of segments in KiB */
	UNIT_BYTES,   /* -b */
	UNIT_HUMAN,   /* --human */
};
