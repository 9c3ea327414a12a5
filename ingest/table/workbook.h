/* A workbook of either format: its list of sheets, and the texts and formats that they share. */
#pragma once

#include "ingest/table/grid.h"

typedef struct {
    char *name;
    bool is_hidden;
    size_t place; /* of its cells: a member of the archive, or an offset in the stream */
} Sheet;

typedef struct Workbook Workbook;
typedef bool (*SheetReader)(const Workbook *workbook, const Sheet *sheet, Grid *grid,
                            GError **error);

struct Workbook {
    Bytes *file;
    SheetReader read_sheet;
    GArray *sheets;      /* of Sheet, in the order of their tabs */
    GArray *formats;     /* of CellFormat, by a cell's style */
    GString *texts;      /* each ends in a zero byte */
    GArray *text_starts; /* of guint32 */
    bool counts_from_1904;
    bool has_stale_formulas; /* of xlsx; xls says it of each formula */
    GByteArray *stream;      /* of xls: its records */
    char *encoding;          /* of xls before Excel 97; NULL where texts are Unicode */
};

Workbook *workbook_begin(Bytes *file, SheetReader read_sheet);
void workbook_free(Workbook *workbook);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Workbook, workbook_free)

/* Always fails. */
bool workbook_fail_damaged(const char *detail, GError **error);

/* Takes over the name. */
MUST_CHECK bool workbook_add_sheet(Workbook *workbook, Sheet sheet, GError **error);
/* `code` is NULL for a format that is built in. */
MUST_CHECK bool workbook_add_style(Workbook *workbook, gint64 format, const char *code,
                                   GError **error);
/* Adds to the last shared text, or begins a new one. */
MUST_CHECK bool workbook_add_text(Workbook *workbook, const char *text, bool is_new,
                                  GError **error);
/* Fails once `count` has reached `most`. */
MUST_CHECK bool workbook_check_count(guint count, guint most, const char *what, GError **error);

static inline const Sheet *workbook_sheet(const Workbook *workbook, guint index) {
    return &g_array_index(workbook->sheets, Sheet, index);
}

/* NULL if there is no such text. */
const char *workbook_text(const Workbook *workbook, gint64 index);
CellFormat workbook_format(const Workbook *workbook, gint64 style);

/* Numbers are written with `mark`. `text` must be cleared even if this fails. */
MUST_CHECK bool workbook_read_sheet(const Workbook *workbook, guint index, DecimalMark mark,
                                    SheetText *text, GError **error);
