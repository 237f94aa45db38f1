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

/* Takes the argument of --color: never, auto or always. NULL means auto. Dies on other words. */
void colour_choose(const char *when);

/* Prints the text, in that colour if colour is on. It does not escape the text. */
void out_coloured(enum colour colour, const char *text);
