#include "base/string_list.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/array.h"

void ipck_string_list_add(struct ipck_string_list *list, const char *format, ...)
{
	va_list arguments;
	char *line;

	va_start(arguments, format);
	const int length = vasprintf(&line, format, arguments);

	va_end(arguments);
	if (length < 0) {
		list->error = -ENOMEM;
		return;
	}
	char **slot = IPCK_APPEND(list->lines, list->count);

	if (!slot) {
		free(line);
		list->error = -ENOMEM;
		return;
	}
	*slot = line;
}

void ipck_string_list_free(struct ipck_string_list *list)
{
	for (size_t i = 0; i < list->count; i++)
		free(list->lines[i]);
	free(list->lines);
	*list = (struct ipck_string_list){ 0 };
}
