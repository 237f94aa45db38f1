/* The values of options. Each function dies, naming the option, if the text is not valid. */
#pragma once

#include "ipc/posix.h"

uint64_t argument_size(const char *option, const char *text);
uint64_t argument_number(const char *option, const char *text, uint64_t least, uint64_t most);
int64_t argument_duration(const char *option, const char *text);
int32_t argument_pid(const char *option, const char *text);
uint32_t argument_key(const char *option, const char *text);
uint32_t argument_user(const char *option, const char *text);

/* The name of a POSIX object, with its slash. */
void argument_name(enum ipck_type type, const char *text, char name[IPCK_NAME_SIZE]);

/* PATH:PROJ, where PROJ is a number from 1 to 255 or one other character. */
uint32_t argument_ftok(const char *text);

/* Calls `take` for each word of a list with commas. */
void argument_list(const char *list, void (*take)(const char *word, void *context), void *context);

/* The text as one word for a shell. The caller frees it. */
char *shell_word(const char *text);
