/* Prints sentences, broken into lines that fit the screen. The text must be escaped already. */
#pragma once

/*
 * Prints `lead`, the text and a newline. Lines are broken at spaces, and each further line is
 * indented as far as `lead` is long. Output that is not a terminal counts as 80 columns wide.
 */
void out_wrapped(const char *lead, const char *text);

/* The same on a terminal. Elsewhere it prints one line, so that grep finds whole sentences. */
void out_paragraph(const char *lead, const char *text);
