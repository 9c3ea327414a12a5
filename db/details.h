/* A ticket's details: its cells in the columns that --by names, kept as one JSON object. */
#pragma once

#include "db/database.h"

/* Adds a cell to details, which begin as empty text. */
void details_add(GString *details, const char *column, const char *cell);

/* Gives values that differ only as text_key ignores one address, and the first spelling. */
typedef struct DetailReader DetailReader;

/* Takes over the array of the columns' names. `texts` receives the values. */
DetailReader *detail_reader_new(GPtrArray *columns, GStringChunk *texts);
void detail_reader_free(DetailReader *reader);

/* One for each column, empty where the ticket has none. They last as long as the reader. */
const char *const *detail_reader_values(DetailReader *reader, const char *details);

/* Appends the columns that the newest ticket file of any source was loaded with. */
MUST_CHECK bool db_detail_columns_read(Db *db, GPtrArray *columns, GStringChunk *texts,
                                       GError **error);
