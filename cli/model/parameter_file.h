/* A small CSV file of a model's parameters, held whole. Its first row names the columns. */
#pragma once

#include "cli/model/values.h"

enum { MODEL_FILE_MOST_ROWS = 200000 };

typedef struct ModelFile ModelFile;

/* `columns` ends with NULL; the first `required` of them must be there, and any other is ignored.
 * A file with no rows is an error. */
MUST_CHECK ModelFile *model_file_read(const char *path, const char *const *columns, guint required,
                                      GError **error);
void model_file_free(ModelFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ModelFile, model_file_free)

guint model_file_rows(const ModelFile *file);

/* By its index in `columns`. An absent column is empty text. Valid as long as the file. */
Given model_file_cell(const ModelFile *file, guint row, guint column);
