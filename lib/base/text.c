#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool ipck_complain(struct ipck_problem *problem, struct ipck_position at, const char *format, ...)
{
	va_list arguments;
	char message[400];

	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	*problem = (struct ipck_problem){ .error = 0 };
	if (at.line)
		snprintf(problem->text, sizeof(problem->text), "%.600s:%u: %s", at.path, at.line,
			 message);
	else
		snprintf(problem->text, sizeof(problem->text), "%.600s: %s", at.path, message);
	return false;
}

struct bytes {
	unsigned char *data;
	size_t size;
};

static int read_all(int fd, size_t most, struct bytes *bytes)
{
	for (size_t room = 0;;) {
		if (bytes->size == room) {
			unsigned char *larger = realloc(bytes->data, room = room * 4 + 16384);

			if (!larger)
				return ENOMEM;
			bytes->data = larger;
		}
		const ssize_t length = read(fd, bytes->data + bytes->size, room - bytes->size);

		if (length <= 0)
			return length < 0 ? errno : 0;
		bytes->size += (size_t)length;
		if (bytes->size > most)
			return EFBIG;
	}
}

static int read_file(const char *path, const struct ipck_text_budget *budget, struct bytes *bytes)
{
	const size_t most = IPCK_TEXT_MOST_BYTES - budget->bytes;
	struct stat status;

	if (!budget->files && strcmp(path, "-") == 0)
		return read_all(STDIN_FILENO, most, bytes);
	if (stat(path, &status) < 0)
		return errno;
	if (budget->files && !S_ISREG(status.st_mode))
		return S_ISDIR(status.st_mode) ? EISDIR : ESPIPE;
	/* Opening a pipe that has no writer would wait for ever. */
	const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);

	if (fd < 0)
		return errno;
	const int error = S_ISFIFO(status.st_mode) && fcntl(fd, F_SETFL, 0) < 0
				  ? errno
				  : read_all(fd, most, bytes);

	close(fd);
	return !error && !bytes->size && S_ISFIFO(status.st_mode) ? ENODATA : error;
}

struct encoding {
	size_t unit;
	bool big_endian;
};

/* By the mark, or else by the zeros in the first characters, which are ASCII in a settings file. */
static struct encoding detect(const struct bytes *bytes)
{
	const unsigned char *b = bytes->data;

	if (bytes->size >= 4 && memcmp(b, "\xff\xfe\0\0", 4) == 0)
		return (struct encoding){ 4, false };
	if (bytes->size >= 4 && memcmp(b, "\0\0\xfe\xff", 4) == 0)
		return (struct encoding){ 4, true };
	for (int big = 0; big <= 1 && bytes->size >= 2; big++) {
		if ((b[big] == 0xff && b[!big] == 0xfe) ||
		    (bytes->size >= 4 && b[big] && !b[!big] && b[2 + big] && !b[2 + !big]))
			return (struct encoding){ 2, big };
	}
	return (struct encoding){ 1, false };
}

static uint32_t unit_at(const struct bytes *bytes, size_t at, struct encoding encoding)
{
	uint32_t unit = 0;

	for (size_t i = 0; i < encoding.unit; i++)
		unit = unit << 8 |
		       bytes->data[at + (encoding.big_endian ? i : encoding.unit - 1 - i)];
	return unit;
}

static char *put_utf8(char *to, uint32_t code)
{
	const unsigned int tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;

	*to++ = (char)(tail ? (0xff80U >> tail) | (code >> (6 * tail) & 0x1f) : code);
	for (unsigned int i = tail; i-- > 0;)
		*to++ = (char)(0x80 | (code >> (6 * i) & 0x3f));
	return to;
}

/* False if it is not text. `to` has room for twice the bytes. */
static bool decode(const struct bytes *bytes, char *to)
{
	const struct encoding encoding = detect(bytes);

	for (size_t at = 0; at + encoding.unit <= bytes->size; at += encoding.unit) {
		uint32_t code = unit_at(bytes, at, encoding);

		if (!code)
			return false;
		if (encoding.unit == 2 && code >> 10 == 0x36 && at + 4 <= bytes->size)
			code = 0x10000 +
			       ((code & 0x3ff) << 10 | (unit_at(bytes, at += 2, encoding) & 0x3ff));
		if (encoding.unit == 1)
			*to++ = (char)code;
		else
			to = put_utf8(to, code);
	}
	*to = '\0';
	return bytes->size % encoding.unit == 0;
}

/* Marks go wherever they are, as files get joined; so do colour codes and DOS's end of file. */
static void normalise(char *text)
{
	char *to = text;

	for (const char *at = text; *at; at++) {
		if (strncmp(at, "\xef\xbb\xbf", 3) == 0) {
			at += 2;
		} else if (strncmp(at, "\xc2\xa0", 2) == 0) {
			*to++ = ' ';
			at++;
		} else if (strncmp(at, "\033[", 2) == 0 &&
			   at[2 + strspn(at + 2, "0123456789;")] == 'm') {
			at += 2 + strspn(at + 2, "0123456789;");
		} else if (*at == '\r') {
			at += strspn(at, "\r") - 1;
			if (at[1] != '\n')
				*to++ = '\n';
		} else if (*at != '\x1a' || at[1]) {
			*to++ = *at;
		}
	}
	*to = '\0';
}

static bool refuse_file(struct ipck_position at, int error, struct ipck_problem *problem)
{
	if (error == EFBIG)
		ipck_complain(problem, at, "more than %d MiB of text", IPCK_TEXT_MOST_BYTES >> 20);
	else
		ipck_complain(problem, at, "%s",
			      error == ESPIPE ? "not a regular file" : strerror(error));
	problem->error = error;
	return false;
}

bool ipck_text_load(const char *path, struct ipck_text_budget *budget, char **text,
		    struct ipck_problem *problem)
{
	const struct ipck_position at = { path, 0 };
	struct bytes bytes = { 0 };

	*text = NULL;
	if (budget->files >= IPCK_TEXT_MOST_FILES)
		return ipck_complain(problem, at, "more than %d files are included",
				     IPCK_TEXT_MOST_FILES);
	const int error = read_file(path, budget, &bytes);
	char *const decoded = error ? NULL : calloc(bytes.size + 2, 2);
	const bool is_text = decoded && decode(&bytes, decoded);

	free(bytes.data);
	budget->files++;
	if (!decoded)
		return refuse_file(at, error ? error : ENOMEM, problem);
	budget->bytes += bytes.size;
	if (!is_text) {
		free(decoded);
		ipck_complain(problem, at, "not a text file");
		problem->binary = true;
		return false;
	}
	normalise(decoded);
	*text = decoded;
	return true;
}

char *ipck_text_trim(char *text)
{
	char *end = text + strlen(text);

	while (end > text && isspace((unsigned char)end[-1]))
		*--end = '\0';
	while (isspace((unsigned char)*text))
		text++;
	return text;
}

char *ipck_text_line(char **rest, struct ipck_position *at)
{
	char *const line = strsep(rest, "\n");

	at->line++;
	return line ? ipck_text_trim(line) : NULL;
}

void ipck_text_each_line(const char *path, ipck_text_line_fn *visit, void *context)
{
	struct ipck_text_budget regular_only = { .files = 1 };
	struct ipck_position at = { path, 0 };
	struct ipck_problem unused;
	char *text;

	if (!ipck_text_load(path, &regular_only, &text, &unused))
		return;
	for (char *rest = text, *line; (line = ipck_text_line(&rest, &at));)
		visit(line, at, context);
	free(text);
}

char *ipck_path_beside(const char *beside, const char *path)
{
	const char *slash = strrchr(beside, '/');
	const int folder = slash && *path != '/' ? (int)(slash - beside + 1) : 0;
	char *joined;

	return asprintf(&joined, "%.*s%s", folder, beside, path) < 0 ? NULL : joined;
}
