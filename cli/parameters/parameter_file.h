/* A small CSV file of a model's parameters, held whole. Its first row names the columns. */
#pragma once

#include "cli/parameters/given.h"

enum { PARAMETER_FILE_MOST_ROWS = 200000 };

typedef struct ParameterFile ParameterFile;

/* `columns` ends with NULL; the first `required` of them must be there, and any other is ignored.
 * A file with no rows is an error. */
MUST_CHECK ParameterFile *parameter_file_read(const char *path, const char *const *columns,
                                              guint required, GError **error);
void parameter_file_free(ParameterFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ParameterFile, parameter_file_free)

guint parameter_file_rows(const ParameterFile *file);

/* By its index in `columns`. An absent column is empty text. Valid as long as the file. */
Given parameter_file_cell(const ParameterFile *file, guint row, guint column);
