#include "common/output/json.h"

#include <string.h>

#include "common/output/escape.h"
#include "common/output/out.h"
#include "common/output/utf8.h"

enum {
	FORMAT_VERSION = 1,
	MAX_DEPTH = 16,
	REPLACEMENT_CHARACTER = 0xfffd,
};

static char closers[MAX_DEPTH]; /* the closing bracket of each open object or array */
static size_t depth;
static bool has_sibling; /* the innermost of them has a value, so the next one needs a comma */

/* The elements of a top-level array get a line each, for grep and for people. */
static bool is_in_list(void)
{
	return depth == 2 && closers[1] == ']';
}

static void start_value(const char *key)
{
	if (has_sibling)
		out_char(',');
	if (is_in_list())
		out_char('\n');
	has_sibling = true;
	if (!key)
		return;
	out_char('"');
	out_text(key);
	out_bytes("\":", 2);
}

static void open_container(const char *key, char opener, char closer)
{
	start_value(key);
	out_char(opener);
	closers[depth++] = closer;
	has_sibling = false;
}

void json_object(const char *key)
{
	open_container(key, '{', '}');
}

void json_array(const char *key)
{
	open_container(key, '[', ']');
}

void json_close(void)
{
	if (has_sibling && is_in_list())
		out_char('\n');
	out_char(closers[--depth]);
	has_sibling = true;
}

void json_begin(void)
{
	has_sibling = false;
	json_object(NULL);
	json_number("version", FORMAT_VERSION);
}

void json_end(void)
{
	while (depth > 0)
		json_close();
	out_char('\n');
}

void json_null(const char *key)
{
	start_value(key);
	out_bytes("null", 4);
}

void json_bool(const char *key, bool value)
{
	start_value(key);
	out_text(value ? "true" : "false");
}

void json_number(const char *key, uint64_t value)
{
	start_value(key);
	out_number(value, 0);
}

void json_known(const char *key, bool known, uint64_t value)
{
	if (known)
		json_number(key, value);
	else
		json_null(key);
}

/*
 * Writes the escape for the unsafe character at `text`, and returns how many bytes it stands for.
 * Four hex digits are enough, because no character past U+FFFF is unsafe.
 */
static size_t put_escape(const char *text)
{
	const size_t length = utf8_length(text);
	const uint32_t code = length ? utf8_decode(text, length) : REPLACEMENT_CHARACTER;

	out_char('\\');
	if (code == '"' || code == '\\') {
		out_char(*text);
	} else {
		out_char('u');
		out_bytes(digits_of(code, 16, 4).text, 4);
	}
	return length ? length : 1;
}

void json_bytes(const char *key, const char *text, size_t size)
{
	const char *const end = text + size;

	start_value(key);
	out_char('"');
	while (text < end) {
		const size_t length = safe_span(text, "\"");

		out_bytes(text, length);
		text += length;
		if (text < end)
			text += put_escape(text);
	}
	out_char('"');
}

void json_text(const char *key, const char *text)
{
	if (text)
		json_bytes(key, text, strlen(text));
	else
		json_null(key);
}
