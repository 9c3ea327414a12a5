#include "ingest/table/quotes.h"

#include <string.h>

static const char *skip_spaces(const char *at) {
    while (*at == ' ') {
        at++;
    }
    return at;
}

static bool ends_cell(const char *at, char delimiter) {
    return *at == delimiter || *at == '\n' || *at == '\0';
}

static const char *cell_end(const char *at, char delimiter) {
    while (!ends_cell(at, delimiter)) {
        at++;
    }
    return at;
}

/* The first quote that is not doubled, or NULL. */
static const char *find_lone_quote(const char *at) {
    while ((at = strchr(at, '"')) != NULL && at[1] == '"') {
        at += 2;
    }
    return at;
}

/* A line with the header's count of cells and something like a time in it. */
static bool looks_like_row(const char *line, CsvShape shape) {
    size_t cells = 1;
    bool has_time = false;
    for (const char *at = line; *at != '\n' && *at != '\0'; at++) {
        cells += *at == shape.delimiter;
        has_time |= at > line && strchr(":-/", *at) != NULL && g_ascii_isdigit(at[-1]) &&
                    g_ascii_isdigit(at[1]);
    }
    return cells == shape.width && has_time && shape.width > 1;
}

static void append_quoted(GString *mended, const char *from, const char *to) {
    g_string_append_c(mended, '"');
    for (; from < to; from++) {
        if (*from == '"') {
            g_string_append_c(mended, '"');
        }
        g_string_append_c(mended, *from);
    }
    g_string_append_c(mended, '"');
}

/* Appends the cell that opens with the quote at `start`, and returns its end. */
static const char *mend_quoted_cell(const char *record, const char *start, CsvShape shape,
                                    GString *mended) {
    const char *closing = find_lone_quote(start + 1);
    const char *line_end = closing != NULL ? memchr(start, '\n', (size_t)(closing - start)) : NULL;
    const bool is_closed = closing != NULL && ends_cell(skip_spaces(closing + 1), shape.delimiter);
    /* An inch mark many rows down can seem to close a quote that was in truth left open. */
    const bool swallows_rows = is_closed && line_end != NULL && looks_like_row(record, shape) &&
                               looks_like_row(line_end + 1, shape);
    if (is_closed && !swallows_rows) {
        g_string_append_len(mended, start, closing + 1 - start);
        return skip_spaces(closing + 1);
    }
    const bool has_stray_quote = closing != NULL && line_end == NULL;
    const char *end = cell_end(has_stray_quote ? closing : start, shape.delimiter);
    append_quoted(mended, start, end);
    return end;
}

size_t quotes_mend_record(const char *text, CsvShape shape, GString *mended) {
    g_string_truncate(mended, 0);
    for (const char *at = text;; at++) {
        const char *start = skip_spaces(at);
        if (*start == '"') {
            at = mend_quoted_cell(text, start, shape, mended);
        } else {
            at = cell_end(start, shape.delimiter);
            if (memchr(start, '"', (size_t)(at - start)) != NULL) {
                append_quoted(mended, start, at);
            } else {
                g_string_append_len(mended, start, at - start);
            }
        }
        if (*at != shape.delimiter) {
            return (size_t)(at - text);
        }
        g_string_append_c(mended, *at);
    }
}
