/* The results of check. */
#pragma once

#include "capacity/check.h"

void check_print_table(const struct ipck_machine *machine,
		       const struct ipck_assessment *assessment);
void check_print_conclusion(enum ipck_grade grade, const struct ipck_fix *fix);

/* It leaves the outer object open, for the notes. */
void check_print_json(const struct ipck_assessment *assessment, const struct ipck_fix *fix);

/* --fix: nothing but lines and comments. */
void check_print_fix(const struct ipck_fix *fix, const struct ipck_string_list *leaks);
void check_print_container_options(const struct ipck_fix *fix);
