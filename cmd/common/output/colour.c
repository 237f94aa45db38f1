#include "common/output/colour.h"

#include <stdlib.h>
#include <string.h>

#include "common/output/escape.h"
#include "common/output/message.h"

static enum {
	AUTO,
	NEVER,
	ALWAYS
} choice;

void colour_choose(const char *when)
{
	if (!when || strcmp(when, "auto") == 0)
		choice = AUTO;
	else if (strcmp(when, "never") == 0)
		choice = NEVER;
	else if (strcmp(when, "always") == 0)
		choice = ALWAYS;
	else
		die("--color: '%s' is not never, auto or always", escaped(when));
}

static bool is_on(void)
{
	if (choice == AUTO) {
		const char *no_colour = getenv("NO_COLOR");
		const char *terminal = getenv("TERM");
		const bool unwanted =
			(no_colour && *no_colour) || (terminal && strcmp(terminal, "dumb") == 0);

		choice = !unwanted && out_is_terminal() ? ALWAYS : NEVER;
	}
	return choice == ALWAYS;
}

void out_coloured(enum colour colour, const char *text)
{
	static const char *const codes[] = { [COLOUR_GOOD] = "32",
					     [COLOUR_BAD] = "1;31",
					     [COLOUR_WARNING] = "33",
					     [COLOUR_DOUBT] = "36",
					     [COLOUR_BOLD] = "1" };

	if (colour != COLOUR_NONE && is_on())
		out_format("\033[%sm%s\033[0m", codes[colour], text);
	else
		out_text(text);
}
