/* Users' text: comparing it, and keeping it inert on terminals and in spreadsheets. */
#pragma once

#include "core/error.h"

#include <stdint.h>

/* With a space for each no-break space, which text pasted from a page or a sheet brings along. */
char *text_plain_spaces(const char *text);

/* What two spellings share when they differ only in case, outer or no-break spaces, or Unicode
 * form. */
char *text_key(const char *text);

/* Lower case, with one `_` for each run of other characters: "Traffic (GB)" is "traffic_gb". */
char *text_slug(const char *text);

/* A slug to look for words in: without accents, and broken also where the case changes and between
 * letters and digits. "DatInícioKPI2" is "dat_inicio_kpi_2". */
char *text_words(const char *text);

/* Whether the text is one of the `|`-separated words, ignoring ASCII case. */
bool text_is_one_of(const char *text, const char *words);

/* The text's place among such words, from 0; -1 if it is none of them. */
int text_place_among(const char *text, const char *words);

/* Whether any `_`-separated part of a slug is one of the `|`-separated words. */
bool text_slug_has(const char *slug, const char *words);

/* Valid UTF-8 on one line, with control and direction characters spelt out as escapes. */
char *text_printable(const char *text);

/* At most `most` characters, ending in "..." where some were cut. */
char *text_shorten(const char *text, long most);

/* The columns that printable text takes on a terminal. */
int text_width(const char *text);

/* Whether a CSV cell needs a leading apostrophe to stay text in a spreadsheet. Text that already
 * looks guarded needs one more, so that reading can always take one away. */
bool text_needs_guard(const char *text);

static inline const char *text_plural(int64_t count, const char *one, const char *many) {
    return count == 1 ? one : many;
}
