/*
 * The one convention for errors in the library.
 *
 * A function that can fail returns an int or an ssize_t. A failure is a negative errno, and success
 * is 0 unless the header names another result. A function that reads what a person wrote also
 * describes the failure in a struct ipck_problem. A bool is always the answer to a question.
 */
#pragma once

/* Marks such a function, so that the compiler warns if a caller drops the result. */
#define IPCK_CHECKED __attribute__((warn_unused_result))
