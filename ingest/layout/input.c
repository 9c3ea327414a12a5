#include "ingest/layout/input.h"

#include "core/text.h"
#include "ingest/layout/header.h"
#include "ingest/table/json/documents.h"
#include "ingest/table/json/json.h"
#include "ingest/table/xls/xls.h"
#include "ingest/table/xlsx/xlsx.h"

#include <string.h>

static bool is_named(const Sheet *sheet, const char *name) {
    g_autofree char *key = text_key(sheet->name);
    g_autofree char *wanted = text_key(name);
    return strcmp(key, wanted) == 0;
}

/* By its name, or else by its place from 1. */
static bool find_sheet(const Workbook *workbook, const char *name, guint *index, GError **error) {
    g_autoptr(GString) names = g_string_new(NULL);
    for (*index = 0; *index < workbook->sheets->len; (*index)++) {
        const Sheet *sheet = workbook_sheet(workbook, *index);
        if (is_named(sheet, name)) {
            return true;
        }
        g_string_append_printf(names, "%s'%s'", *index > 0 ? ", " : "", sheet->name);
    }
    gint64 place = 0;
    const bool is_place =
        workbook->sheets->len > 0 &&
        g_ascii_string_to_signed(name, 10, 1, workbook->sheets->len, &place, NULL);
    *index = (guint)(place - 1);
    return is_place || error_set(error, ERROR_INPUT, "no sheet '%s' for --sheet; there are %s",
                                 name, names->str);
}

/* How well a sheet fits the kind of record; -1 where it holds no table. */
static int rate_sheet(const Sheet *sheet, const SheetText *text, RecordKind kind,
                      const IngestSettings *settings) {
    g_autoptr(Table) table = table_open_sheet(text->text, kind, settings, NULL);
    if (table == NULL) {
        return -1;
    }
    const int known = (int)columns_count_known(table_header(table), kind, settings);
    return known > 0 && is_named(sheet, record_kind_name(kind)) ? G_MAXINT : known;
}

static void tell_choice(const Workbook *workbook, const int *ratings, guint chosen,
                        Notices *notices) {
    Tally others = {0};
    bool has_rival = false;
    for (guint i = 0; i < workbook->sheets->len; i++) {
        if (i != chosen && ratings[i] >= 0) {
            tally_add(&others, workbook_sheet(workbook, i)->name);
            has_rival |= ratings[i] >= MIN(ratings[chosen], 2);
        }
    }
    if (others.count > 0) {
        g_autofree char *names = tally_describe(&others, "other", "others");
        notices_add(notices, has_rival ? SEVERITY_WARNING : SEVERITY_NOTE, "sheet_guessed",
                    "read only the sheet '%s', and passed over %s; --sheet NAME settles it.",
                    workbook_sheet(workbook, chosen)->name, names);
    }
}

/* Of sheets that fit equally, the longest: the others are mostly extracts of it. */
static bool choose_sheet(const Workbook *workbook, RecordKind kind, const IngestSettings *settings,
                         Input *input, guint *chosen, Notices *notices, GError **error) {
    g_autofree int *ratings = g_new0(int, workbook->sheets->len + 1);
    int best = 0;
    for (guint i = 0; i < workbook->sheets->len; i++) {
        const Sheet *sheet = workbook_sheet(workbook, i);
        g_auto(SheetText) text = {0};
        if (!sheet->is_hidden &&
            !workbook_read_sheet(workbook, i, settings->decimal_mark, &text, error)) {
            return false;
        }
        ratings[i] = sheet->is_hidden ? -1 : rate_sheet(sheet, &text, kind, settings);
        if (ratings[i] > best || (ratings[i] == best && text.rows > input->sheet.rows)) {
            const SheetText beaten = input->sheet;
            input->sheet = text;
            text = beaten;
            best = ratings[i];
            *chosen = i;
        }
    }
    if (input->sheet.text == NULL) {
        return error_set(error, ERROR_INPUT,
                         "no visible sheet of the workbook holds a table; --sheet NAME names one");
    }
    tell_choice(workbook, ratings, *chosen, notices);
    return true;
}

static bool open_sheet(RecordKind kind, const IngestSettings *settings, Input *input,
                       Notices *notices, GError **error) {
    g_autoptr(Workbook) workbook = input->container.form == FORM_XLS
                                       ? xls_open(input->container.bytes, error)
                                       : xlsx_open(input->container.bytes, error);
    guint index = 0;
    if (workbook == NULL ||
        !(settings->sheet == NULL
              ? choose_sheet(workbook, kind, settings, input, &index, notices, error)
              : find_sheet(workbook, settings->sheet, &index, error) &&
                    workbook_read_sheet(workbook, index, settings->decimal_mark, &input->sheet,
                                        error))) {
        return false;
    }
    input->sheet_name = g_strdup(workbook_sheet(workbook, index)->name);
    g_ptr_array_extend_and_steal(notices, g_steal_pointer(&input->sheet.notices));
    return true;
}

static void add_once(GPtrArray *names, const char *name) {
    if (name[0] != '\0' && !g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL)) {
        g_ptr_array_add(names, g_strdup(name));
    }
}

/* A night with no outage is no fault, but an empty list has no keys to show. */
static GPtrArray *make_header(RecordKind kind, const IngestSettings *settings) {
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    add_once(names, role_name(ROLE_SITE));
    add_once(names, role_name(ROLE_START));
    add_once(names, role_name(ROLE_END));
    for (guint i = 0; i < settings->mappings->len; i++) {
        const Mapping *mapping = &g_array_index(settings->mappings, Mapping, i);
        add_once(names, mapping->kind == kind ? mapping->column : "");
    }
    for (guint i = 0; i < settings->filters->len; i++) {
        const Filter *filter = &g_array_index(settings->filters, Filter, i);
        add_once(names, filter->kind == kind ? filter->column : "");
    }
    return names;
}

static bool open_records(RecordKind kind, const IngestSettings *settings, Input *input,
                         Notices *notices, GError **error) {
    g_autoptr(GPtrArray) header =
        kind == KIND_TICKETS || kind == KIND_MAINTENANCE ? make_header(kind, settings) : NULL;
    const JsonRequest request = {kind, settings->encoding, settings->sheet, settings->decimal_mark,
                                 header};
    return json_read_table(input->container.bytes, request, &input->sheet, &input->sheet_name,
                           notices, error);
}

bool input_open(Bytes *file, RecordKind kind, const IngestSettings *settings, Input *input,
                Notices *notices, GError **error) {
    *input = (Input){0};
    if (!container_open(file, &input->container, error)) {
        return false;
    }
    if (input->container.form != FORM_TEXT) {
        return open_sheet(kind, settings, input, notices, error);
    }
    input->is_json = documents_are_json(input->container.bytes, settings->encoding);
    return !input->is_json || open_records(kind, settings, input, notices, error);
}

void input_clear(Input *input) {
    container_clear(&input->container);
    sheet_text_clear(&input->sheet);
    g_clear_pointer(&input->sheet_name, g_free);
}

Table *input_table(const Input *input, RecordKind kind, const IngestSettings *settings,
                   GError **error) {
    return input->sheet.text != NULL ? table_open_sheet(input->sheet.text, kind, settings, error)
                                     : table_open(input->container.bytes, kind, settings, error);
}
