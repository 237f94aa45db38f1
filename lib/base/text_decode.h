/* Turning the bytes that an editor or a terminal saved into plain UTF-8. */
#pragma once

#include <stddef.h>

#include "base/result.h"

/*
 * Converts UTF-16 and UTF-32; the bytes of any other encoding pass through. Line ends become "\n"
 * and no-break spaces become spaces. Byte-order marks and colour codes are dropped.
 *
 * The caller frees `*text`. Returns -EILSEQ if the bytes are not text, or -ENOMEM.
 */
IPCK_CHECKED int ipck_text_decode(const unsigned char *data, size_t size, char **text);
