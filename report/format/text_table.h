/* Columns for a terminal: the first flush left, the others flush right. Cells are made printable.
 */
#pragma once

#include "core/error.h"

typedef struct TextTable TextTable;

TextTable *text_table_new(guint columns);
void text_table_free(TextTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TextTable, text_table_free)

/* Cells added later are cut to this many characters, not to 32. */
void text_table_widen(TextTable *table, long longest_cell);

/* Cells fill the rows from left to right. */
void text_table_add(TextTable *table, const char *cell);
void text_table_append_to(const TextTable *table, GString *text);
