/* Finding known errors in what was typed or in a log. */
#pragma once

#include "diagnose/errors.h"

/* `found` has ipck_error_count flags. Each is set to whether the text shows that error. */
void ipck_errors_find(const char *text, bool *found, struct ipck_symptoms *symptoms);
