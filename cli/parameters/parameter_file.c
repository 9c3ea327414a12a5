#include "cli/parameters/parameter_file.h"

#include "core/duration.h"
#include "core/text.h"
#include "ingest/settings/roles.h"
#include "ingest/table/csv_reader.h"

#include <string.h>

#define ABSENT SIZE_MAX

struct ParameterFile {
    char *name;
    char *folder;
    const char *const *columns;
    guint width;
    size_t *places; /* of the wanted columns in the file */
    GArray *cells;
    GStringChunk *texts;
};

/* The one that splits the header into the most cells. */
static bool find_shape(Bytes *bytes, CsvShape *shape, GError **error) {
    *shape = (CsvShape){',', 0};
    for (const char *mark = ",;\t"; *mark != '\0'; mark++) {
        g_autoptr(CsvReader) reader = csv_reader_new(bytes, NULL, (CsvShape){*mark, 0}, error);
        Row header = {0};
        if (reader == NULL || csv_reader_next(reader, &header, error) == READ_FAILED) {
            return false;
        }
        *shape = header.count > shape->width ? (CsvShape){*mark, header.count} : *shape;
    }
    return shape->width > 0 || error_set(error, ERROR_INPUT, "the file is empty");
}

/* Lower is better. The columns of links go by the same headers as they do in ingest. */
static int header_rank(const char *header, const char *name) {
    g_autofree char *slug = text_slug(header);
    Role role = ROLE_COUNT;
    if (strcmp(slug, name) == 0) {
        return 0;
    }
    return role_from_name(KIND_LINKS, name, &role, NULL) ? role_match(role, header) : ROLE_NO_MATCH;
}

/* Passing over a column such as mtbf_days would make a link perfect, and reading it would be out
 * by its unit. */
static bool check_unit(const Row *header, const char *name, size_t place, GError **error) {
    for (size_t i = 0; text_is_one_of(name, "mtbf|mttr") && i < header->count; i++) {
        g_autofree char *slug = text_slug(header->cells[i]);
        const char *last_break = strrchr(slug, '_');
        const bool is_in_hours = last_break == NULL || duration_unit(last_break + 1) == HOUR;
        if (place == ABSENT ? text_slug_has(slug, name) : i == place && !is_in_hours) {
            return error_set(error, ERROR_INPUT,
                             "call the column '%s' just '%s', and give any unit but hours in its "
                             "cells, as in 90min",
                             header->cells[i], name);
        }
    }
    return true;
}

static bool find_column(const Row *header, const char *name, size_t *place, GError **error) {
    int best = G_MAXINT;
    bool is_tied = false;
    *place = ABSENT;
    for (size_t i = 0; i < header->count; i++) {
        const int rank = header_rank(header->cells[i], name);
        if (rank != ROLE_NO_MATCH && rank <= best) {
            is_tied = rank == best;
            best = rank;
            *place = i;
        }
    }
    return is_tied ? error_set(error, ERROR_INPUT, "two columns are called '%s'", name)
                   : check_unit(header, name, *place, error);
}

static bool find_columns(ParameterFile *file, const Row *header, guint required, GError **error) {
    for (guint i = 0; i < file->width; i++) {
        if (!find_column(header, file->columns[i], &file->places[i], error)) {
            return false;
        }
        if (i < required && file->places[i] == ABSENT) {
            return error_set(error, ERROR_INPUT,
                             "line %" G_GINT64_FORMAT ": the header has no column '%s'",
                             header->line, file->columns[i]);
        }
    }
    return true;
}

static bool keep_row(ParameterFile *file, const Row *row, size_t header_width, GError **error) {
    if (parameter_file_rows(file) == PARAMETER_FILE_MOST_ROWS) {
        return error_set(error, ERROR_INPUT, "past the limit of %d rows", PARAMETER_FILE_MOST_ROWS);
    }
    if (row->count > header_width) {
        return error_set(error, ERROR_INPUT,
                         "line %" G_GINT64_FORMAT ": %zu cells, but the header has %zu; a cell "
                         "with a comma needs double quotes",
                         row->line, row->count, header_width);
    }
    for (guint i = 0; i < file->width; i++) {
        g_autofree char *origin = g_strdup_printf("%s: line %" G_GINT64_FORMAT ", column '%s'",
                                                  file->name, row->line, file->columns[i]);
        const Given cell = {g_string_chunk_insert(file->texts, row_cell(row, file->places[i])),
                            g_string_chunk_insert(file->texts, origin), file->folder, ERROR_INPUT};
        g_array_append_val(file->cells, cell);
    }
    return true;
}

static bool read_rows(ParameterFile *file, const char *path, guint required, GError **error) {
    g_autoptr(Bytes) bytes = bytes_open(path, error);
    CsvShape shape;
    if (bytes == NULL || !find_shape(bytes, &shape, error)) {
        return false;
    }
    g_autoptr(CsvReader) reader = csv_reader_new(bytes, NULL, shape, error);
    Row row = {0};
    if (reader == NULL || csv_reader_next(reader, &row, error) == READ_FAILED ||
        !find_columns(file, &row, required, error)) {
        return false;
    }
    ReadResult result = READ_ROW;
    while ((result = csv_reader_next(reader, &row, error)) == READ_ROW) {
        if (row_filled_count(&row) > 0 && !keep_row(file, &row, shape.width, error)) {
            return false;
        }
    }
    return result == READ_END &&
           (file->cells->len > 0 || error_set(error, ERROR_INPUT, "no rows below the header"));
}

ParameterFile *parameter_file_read(const char *path, const char *const *columns, guint required,
                                   GError **error) {
    const guint width = g_strv_length((char **)columns);
    g_autoptr(ParameterFile) file = g_new(ParameterFile, 1);
    *file = (ParameterFile){.name = g_filename_display_name(path),
                            .folder = g_path_get_dirname(path),
                            .columns = columns,
                            .width = width,
                            .places = g_new0(size_t, width),
                            .cells = g_array_new(FALSE, FALSE, sizeof(Given)),
                            .texts = g_string_chunk_new(4096)};
    if (!read_rows(file, path, required, error)) {
        g_prefix_error(error, "%s: ", file->name);
        return NULL;
    }
    return g_steal_pointer(&file);
}

void parameter_file_free(ParameterFile *file) {
    if (file != NULL) {
        g_free(file->name);
        g_free(file->folder);
        g_free(file->places);
        g_array_unref(file->cells);
        g_string_chunk_free(file->texts);
        g_free(file);
    }
}

guint parameter_file_rows(const ParameterFile *file) {
    return file->cells->len / file->width;
}

Given parameter_file_cell(const ParameterFile *file, guint row, guint column) {
    return g_array_index(file->cells, Given, row * file->width + column);
}
