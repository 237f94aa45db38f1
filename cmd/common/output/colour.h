/* Colour on standard output, as --color, NO_COLOR and the terminal allow. */
#pragma once

enum colour {
	COLOUR_NONE,
	COLOUR_GOOD,
	COLOUR_BAD,
	COLOUR_WARNING,
	COLOUR_DOUBT,
	COLOUR_BOLD,
};

/* The argument of --color; NULL means auto. Dies on any other word. */
void colour_choose(const char *when);

void out_coloured(enum colour colour, const char *text);
