/* Building HTML so that users' text stays text. */
#pragma once

#include "report/format/phrases.h"

/* The format is markup; every argument is escaped. */
void html_add(GString *out, const char *format, ...) G_GNUC_PRINTF(2, 3);
void html_raw(GString *out, const char *markup);

/* Text from a file: made printable, cut if it is absurdly long, and escaped. */
void html_text(GString *out, const char *text);

/* The same, but a number stays on one line with the word after it. */
void html_prose(GString *out, const char *text);

/* `headers` has a `|` between columns, and a `#` before each that holds numbers. */
void html_table_begin(GString *out, const char *attributes, const char *headers);
void html_table_end(GString *out);

/* A card with a heading. The caller closes its div. */
void html_card_begin(GString *out, const char *title);
/* A paragraph of text from a file or a sentence that quotes one, which is never cut. */
void html_paragraph(GString *out, const char *class, const char *text);

/* Markup that opens with a click, needs no script, and stays off paper until then. Nothing is added
 * if it holds no table and no chart. */
void html_fold(GString *out, const char *title, const GString *content);

/* A row, and its first cell. */
void html_row_begin(GString *out, const char *name);
void html_name_cell(GString *out, const char *text);
/* A name, with small print below it unless that is NULL. */
void html_noted_cell(GString *out, const char *text, const char *note);
void html_number_cell(GString *out, const char *text);
/* Takes over the text. */
void html_owned_cell(GString *out, char *text);
/* A bar and its percentage. `largest` fills the bar. */
void html_share_cell(GString *out, double share, double largest);
