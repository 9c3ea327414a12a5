#include "ingest/table/xls/xls.h"

#include "core/text.h"
#include "ingest/limits.h"
#include "ingest/table/xls/compound.h"
#include "ingest/table/xls/record.h"
#include "ingest/table/xls/sheet.h"

enum {
    VERSION_OF_EXCEL_97 = 0x600,
    BEGINS_WORKSHEET = 0x10,

    LONGEST_CODE = 512
};

static char *name_code_page(guint32 page) {
    switch (page) {
    case 367:
    case 1200:
    case 32769:
    case 65001:
        return g_strdup("");
    case 10000:
    case 32768:
        return g_strdup("MACINTOSH");
    default:
        return g_strdup_printf("CP%u", page);
    }
}

static bool read_sheet_name(Workbook *workbook, Record *record, GString *text, GError **error) {
    const size_t place = record_take(record, 4);
    const bool is_hidden = (record_take(record, 1) & 3) != 0;
    const bool is_worksheet = record_take(record, 1) == 0;
    return !is_worksheet ||
           workbook_add_sheet(
               workbook, (Sheet){g_strdup(record_take_text(record, 1, text)), is_hidden, place},
               error);
}

/* Some writers state too high a count. A cell that needs a text which is not there will tell. */
static bool read_shared_texts(Workbook *workbook, Record record, GString *text, GError **error) {
    record_skip(&record, 8);
    bool ok = true;
    while (ok && (record_take_text(&record, 2, text), !record.is_cut)) {
        ok = workbook_add_text(workbook, text->str, true, error);
    }
    return ok;
}

static void read_format(Record record, GPtrArray *codes, GString *text) {
    const guint32 id = record_take(&record, 2);
    const char *code = record_take_text(&record, record.encoding != NULL ? 1 : 2, text);
    g_ptr_array_set_size(codes, (gint)MAX(codes->len, id + 1));
    g_free(codes->pdata[id]);
    codes->pdata[id] = code[0] != '\0' ? text_shorten(code, LONGEST_CODE) : NULL;
}

/* `codes` has those of the formats by their ids. */
static bool read_record(Workbook *workbook, Record *record, GPtrArray *codes, GString *text,
                        GError **error) {
    guint32 id = 0;
    switch (record->type) {
    case RECORD_PASSWORD:
        return error_set(error, ERROR_INPUT, "the workbook needs a password; save it without one");
    case RECORD_DATE_SYSTEM:
        workbook->counts_from_1904 = record_take(record, 2) == 1;
        return true;
    case RECORD_CODE_PAGE:
        if (workbook->encoding != NULL) {
            g_free(workbook->encoding);
            record->encoding = workbook->encoding = name_code_page(record_take(record, 2));
        }
        return true;
    case RECORD_SHEET:
        return read_sheet_name(workbook, record, text, error);
    case RECORD_FORMAT:
        read_format(*record, codes, text);
        return true;
    case RECORD_STYLE:
        id = record_take(record, 4) >> 16;
        return workbook_add_style(workbook, id, id < codes->len ? codes->pdata[id] : NULL, error);
    case RECORD_SHARED_TEXTS:
        return read_shared_texts(workbook, *record, text, error);
    default:
        return true;
    }
}

/* The first records are the workbook's own, unless the file is just one sheet. */
static bool read_shared_records(Workbook *workbook, GError **error) {
    Record record = record_before(workbook->stream, 0, NULL);
    if (!record_next(&record) || record.type != RECORD_BEGIN) {
        return error_set(error, ERROR_INPUT,
                         "the workbook is damaged, or older than Excel 5; save it as xlsx or CSV");
    }
    if (record_take(&record, 2) != VERSION_OF_EXCEL_97) {
        record.encoding = workbook->encoding = g_strdup("");
    }
    if (record_take(&record, 2) == BEGINS_WORKSHEET &&
        !workbook_add_sheet(workbook, (Sheet){g_strdup("Sheet1"), false, 0}, error)) {
        return false;
    }
    g_autoptr(GPtrArray) codes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) text = g_string_new(NULL);
    while (!record.is_cut && record_next(&record)) {
        if (record.type == RECORD_END) {
            return true;
        }
        if (!read_record(workbook, &record, codes, text, error)) {
            return false;
        }
    }
    return workbook_fail_damaged("a record is cut short", error);
}

static GByteArray *read_stream(Bytes *file, GError **error) {
    const size_t size = bytes_size(file);
    if (!workbook_check_count((guint)MIN(size >> 20, MOST_XLS_MIB), MOST_XLS_MIB, "MiB", error)) {
        return NULL;
    }
    g_autoptr(GByteArray) bytes = g_byte_array_set_size(g_byte_array_new(), (guint)size);
    size_t count = 0;
    if (!bytes_read(file, 0, (char *)bytes->data, size, &count, error)) {
        return NULL;
    }
    /* Scripts write the records with no compound file around them. */
    return count >= 2 && little_endian(bytes->data, 2) == RECORD_BEGIN
               ? g_steal_pointer(&bytes)
               : compound_read_workbook(bytes, error);
}

Workbook *xls_open(Bytes *file, GError **error) {
    g_autoptr(Workbook) workbook = workbook_begin(file, xls_sheet_read);
    workbook->stream = read_stream(file, error);
    return workbook->stream != NULL && read_shared_records(workbook, error)
               ? g_steal_pointer(&workbook)
               : NULL;
}
