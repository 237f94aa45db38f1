#include "common/output/utf8.h"

#include <locale.h>
#include <wchar.h>

enum {
	CONTINUATION_BITS = 6, /* of the code point, in each byte after the first */
	CONTINUATION_MASK = (1 << CONTINUATION_BITS) - 1,
};

/* The ranges are those of RFC 3629, section 4. */
static bool is_valid_second_byte(unsigned char first, unsigned char second)
{
	switch (first) {
	case 0xe0: /* Lower values have a shorter form. */
		return second >= 0xa0 && second <= 0xbf;
	case 0xed: /* Higher values are the surrogates of UTF-16. */
		return second >= 0x80 && second <= 0x9f;
	case 0xf0: /* Lower values have a shorter form. */
		return second >= 0x90 && second <= 0xbf;
	case 0xf4: /* Higher values are past U+10FFFF. */
		return second >= 0x80 && second <= 0x8f;
	default:
		return second >= 0x80 && second <= 0xbf;
	}
}

/* The length of a character of several bytes that starts so, or 0 if none does. */
static size_t announced_length(unsigned char first)
{
	if (first < 0xc2)
		return 0;
	if (first < 0xe0)
		return 2;
	if (first < 0xf0)
		return 3;
	if (first < 0xf5)
		return 4;
	return 0;
}

size_t utf8_length(const char *text)
{
	if (utf8_is_ascii(text[0]))
		return 1;
	const unsigned char first = (unsigned char)text[0];
	const size_t length = announced_length(first);

	if (!length || !is_valid_second_byte(first, (unsigned char)text[1]))
		return 0;
	for (size_t i = 2; i < length; i++) {
		if (!utf8_is_continuation(text[i]))
			return 0;
	}
	return length;
}

uint32_t utf8_decode(const char *text, size_t length)
{
	const unsigned char *bytes = (const unsigned char *)text;

	if (length == 1)
		return bytes[0];
	/* The first byte starts with `length` ones and a zero, which are not part of the value. */
	uint32_t code = bytes[0] & (0x7fU >> length);

	for (size_t i = 1; i < length; i++)
		code = code << CONTINUATION_BITS | (bytes[i] & CONTINUATION_MASK);
	return code;
}

/* Loading a locale opens files, so it waits until it is needed. Returns 0 if it is missing. */
static locale_t utf8_locale(void)
{
	static bool tried;
	static locale_t locale;

	if (!tried) {
		locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
		tried = true;
	}
	return locale;
}

/* Only wcwidth(3) runs in the UTF-8 locale. The rest of the program relies on the C locale. */
static size_t character_width(uint32_t code)
{
	locale_t locale = utf8_locale();

	if (!locale)
		return 1;
	locale_t previous = uselocale(locale);
	const int width = wcwidth((wchar_t)code);

	uselocale(previous);
	return width < 0 ? 1 : (size_t)width;
}

size_t utf8_width(const char *text, size_t length)
{
	size_t width = 0;

	for (size_t i = 0; i < length; i++) {
		if (utf8_is_ascii(text[i])) {
			width++;
		} else if (!utf8_is_continuation(text[i])) {
			const size_t bytes = utf8_length(text + i);

			width += bytes ? character_width(utf8_decode(text + i, bytes)) : 1;
		}
	}
	return width;
}
