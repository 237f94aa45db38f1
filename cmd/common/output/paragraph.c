#include "common/output/paragraph.h"

#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "common/output/out.h"
#include "common/output/utf8.h"

enum {
	DEFAULT_WIDTH = 80,
	LEAST_WIDTH = 40, /* a terminal that reports less gets the default */
};

static size_t read_screen_width(void)
{
	struct winsize size;

	if (!out_is_terminal() || ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) < 0)
		return DEFAULT_WIDTH;
	return size.ws_col >= LEAST_WIDTH ? size.ws_col : DEFAULT_WIDTH;
}

static size_t screen_width(void)
{
	static size_t width;

	if (!width)
		width = read_screen_width();
	return width;
}

void out_wrapped(const char *lead, const char *text)
{
	const size_t indent = strlen(lead);
	size_t column = indent;

	out_text(lead);
	while (*text) {
		const size_t length = strcspn(text, " ");
		const size_t width = utf8_width(text, length);
		const bool follows_word = column > indent;

		if (follows_word && column + 1 + width > screen_width()) {
			out_char('\n');
			out_spaces(indent);
			column = indent;
		} else if (follows_word) {
			out_char(' ');
			column++;
		}
		out_bytes(text, length);
		column += width;
		text += length;
		if (*text == ' ')
			text++;
	}
	out_char('\n');
}

void out_paragraph(const char *lead, const char *text)
{
	if (out_is_terminal())
		out_wrapped(lead, text);
	else
		out_format("%s%s\n", lead, text);
}
