/* An xlsx or xlsm workbook: its list of sheets, and the texts and formats that they share. */
#pragma once

#include "ingest/table/xlsx_format.h"
#include "ingest/table/xml.h"

typedef struct {
    char *name;
    char *relation; /* the id under which `parts` has its path */
    bool is_hidden;
} Sheet;

typedef struct {
    Bytes *archive;
    GPtrArray *members;
    GHashTable *parts;   /* paths of worksheets by their id, and of shared parts by their type */
    GArray *sheets;      /* of Sheet, in the order of their tabs */
    GArray *formats;     /* of CellFormat, by a cell's style */
    GString *texts;      /* each ends in a zero byte */
    GArray *text_starts; /* of guint32 */
    bool counts_from_1904;
} Workbook;

MUST_CHECK Workbook *workbook_open(Bytes *archive, GError **error);
void workbook_free(Workbook *workbook);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Workbook, workbook_free)

static inline const Sheet *workbook_sheet(const Workbook *workbook, guint index) {
    return &g_array_index(workbook->sheets, Sheet, index);
}

MUST_CHECK bool workbook_parse_sheet(const Workbook *workbook, guint index, XmlHandler handler,
                                     GError **error);
