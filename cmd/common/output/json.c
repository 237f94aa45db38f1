#include "common/output/json.h"

#include <string.h>

#include "common/output/escape.h"
#include "common/output/out.h"

enum {
	FORMAT_VERSION = 1,
	MAX_DEPTH = 16,
};

static char closers[MAX_DEPTH];
static size_t depth;
static bool has_sibling;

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

/* Writes a character that is not safe as it is, and returns its length. None is past U+FFFF. */
static size_t put_escape(const char *text)
{
	const unsigned char *bytes = (const unsigned char *)text;
	const size_t length = utf8_length(text);
	uint32_t code = length == 1 ? bytes[0] : length ? bytes[0] & (0x7fU >> length) : 0xfffd;

	for (size_t i = 1; i < length; i++)
		code = code << 6 | (bytes[i] & 0x3fU);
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
