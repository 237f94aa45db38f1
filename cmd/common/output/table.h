/* Aligned tables. Add the headings, then the cells row by row, then print. Text is escaped here. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "common/output/colour.h"

enum alignment {
	ALIGN_LEFT,
	ALIGN_RIGHT,
};

struct table {
	bool raw; /* one space between cells, and none inside them */
	bool no_headings;
	struct table_column *columns;
	size_t column_count;
	struct table_piece *pieces;
	size_t piece_count;
	size_t cell_count;
};

/* It is shown in capitals. */
void table_heading(struct table *table, const char *text, enum alignment alignment);

void table_coloured(struct table *table, const char *text, enum colour colour);

static inline void table_cell(struct table *table, const char *text)
{
	table_coloured(table, text, COLOUR_NONE);
}

void table_capitals(struct table *table, const char *text, enum colour colour);

/* An indented line under the last row, wrapped to the screen; or an empty line. */
void table_note(struct table *table, const char *text);

/* Also frees the table. */
void table_print(struct table *table);

/* `lead` and then text that is safe already, broken to fit the screen and hung under itself. */
void out_wrapped(const char *lead, const char *text);

/* The same on a terminal; elsewhere one line, so that grep finds whole sentences. */
void out_paragraph(const char *lead, const char *text);
