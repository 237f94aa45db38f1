#include "common/output/colour.h"

#include <stdlib.h>
#include <string.h>

#include "common/output/escape.h"
#include "common/output/message.h"

/* AUTO turns into one of the other two when the first coloured text is printed. */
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

/* The environment can turn colour off: see no-color.org. */
static bool is_wanted_by_default(void)
{
	const char *no_colour = getenv("NO_COLOR");
	const char *terminal = getenv("TERM");

	if (no_colour && *no_colour)
		return false;
	if (terminal && strcmp(terminal, "dumb") == 0)
		return false;
	return out_is_terminal();
}

static bool is_on(void)
{
	if (choice == AUTO)
		choice = is_wanted_by_default() ? ALWAYS : NEVER;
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
