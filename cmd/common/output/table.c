#include "common/output/table.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/array.h"
#include "common/output/escape.h"
#include "common/output/message.h"

enum {
	DEFAULT_WIDTH = 80,
	LEAST_WIDTH = 40,
};

struct table_column {
	enum alignment alignment;
	size_t width;
};

struct table_piece {
	char *text;
	enum colour colour;
	bool is_note;
};

static size_t width_of(const char *text, size_t length)
{
	size_t width = 0;

	for (size_t i = 0; i < length; i++)
		width += ((unsigned char)text[i] & 0xc0) != 0x80;
	return width;
}

static struct table_piece *add_piece(struct table *table, const char *text)
{
	struct table_piece *piece = must(IPCK_APPEND(table->pieces, table->piece_count));

	piece->text = must(strdup(escape_also(text, table->raw ? " " : "")));
	return piece;
}

void table_coloured(struct table *table, const char *text, enum colour colour)
{
	struct table_column *column = &table->columns[table->cell_count++ % table->column_count];
	struct table_piece *piece = add_piece(table, text);
	const size_t width = width_of(piece->text, strlen(piece->text));

	piece->colour = table->raw ? COLOUR_NONE : colour;
	if (width > column->width)
		column->width = width;
}

void table_heading(struct table *table, const char *text, enum alignment alignment)
{
	*(struct table_column *)must(IPCK_APPEND(table->columns, table->column_count)) =
		(struct table_column){ .alignment = alignment };
	if (!table->no_headings)
		table_capitals(table, text, COLOUR_BOLD);
}

void table_capitals(struct table *table, const char *text, enum colour colour)
{
	table_coloured(table, text, colour);
	for (char *c = table->pieces[table->piece_count - 1].text; *c; c++)
		*c = (char)toupper((unsigned char)*c);
}

void table_note(struct table *table, const char *text)
{
	add_piece(table, text)->is_note = true;
}

static size_t screen_width(void)
{
	static size_t width;
	struct winsize size;

	if (!width)
		width = out_is_terminal() && ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 &&
					size.ws_col >= LEAST_WIDTH
				? size.ws_col
				: DEFAULT_WIDTH;
	return width;
}

void out_wrapped(const char *lead, const char *text)
{
	const size_t indent = strlen(lead);
	size_t column = indent;

	out_text(lead);
	while (*text) {
		const size_t length = strcspn(text, " ");
		const size_t width = width_of(text, length);

		if (column > indent && column + 1 + width > screen_width()) {
			out_char('\n');
			out_spaces(indent);
			column = indent;
		} else if (column > indent) {
			out_char(' ');
			column++;
		}
		out_bytes(text, length);
		column += width;
		text += length + (text[length] == ' ');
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

void table_print(struct table *table)
{
	size_t at = 0;
	size_t owed = 0; /* spaces, written only if more text follows on the line */

	for (size_t i = 0; i < table->piece_count; i++) {
		const struct table_piece *piece = &table->pieces[i];
		const struct table_column *column = &table->columns[at];

		if (piece->is_note) {
			out_wrapped(*piece->text ? "     " : "", piece->text);
			free(piece->text);
			continue;
		}
		const size_t padding =
			table->raw ? 0 : column->width - width_of(piece->text, strlen(piece->text));

		owed += column->alignment == ALIGN_RIGHT ? padding : 0;
		if (*piece->text) {
			out_spaces(owed);
			out_coloured(piece->colour, piece->text);
			owed = 0;
		}
		owed += 1 + (column->alignment == ALIGN_LEFT ? padding : 0);
		free(piece->text);
		if (++at == table->column_count) {
			out_char('\n');
			at = owed = 0;
		}
	}
	free(table->pieces);
	free(table->columns);
	*table = (struct table){ 0 };
}
