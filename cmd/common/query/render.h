/* An object's facts as table cells and as JSON members. */
#pragma once

#include "common/output/table.h"
#include "common/query/columns.h"

enum style {
	STYLE_HUMAN,
	STYLE_BYTES, /* but for sizes */
	STYLE_EXACT, /* bytes and seconds */
};

void render_heading(struct table *table, const struct column *column, const char *text);
void render_cell(struct table *table, const struct column *column, const struct ipck_row *row,
		 enum style style);

void render_json_member(const struct column *column, const struct ipck_row *row);

/* The standard members, and the verdict, users and suspects if the row has them. */
void render_json_members(const struct ipck_row *row);

/* "sem 3", escaped. It lasts until the next call. */
const char *render_label(const struct ipck_object *object);
