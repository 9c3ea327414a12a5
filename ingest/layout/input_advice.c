#include "ingest/layout/input_advice.h"

#include "ingest/layout/input.h"
#include "ingest/table/json/documents.h"

#include <string.h>

static void replace(char **message, char *by) {
    g_free(*message);
    *message = by;
}

/* "Its line" is of the JSON text itself, and the header is of no record. */
static void name_records(char **message) {
    g_autoptr(GRegex) line = g_regex_new("(?<!its |['\\w])line (?=\\d)", 0, 0, NULL);
    const size_t header = g_str_has_prefix(*message, "line 0: ") ? strlen("line 0: ") : 0;
    g_autofree char *valid = g_utf8_make_valid(*message + header, -1);
    replace(message, g_regex_replace_literal(line, valid, -1, 0, "record ", 0, NULL));
}

static void advise_on_cells(Bytes *file, RecordKind kind, const IngestSettings *settings,
                            char **message) {
    g_auto(Input) input = {0};
    g_autoptr(Notices) notices = notices_new();
    const bool is_open = input_open(file, kind, settings, &input, notices, NULL);
    for (guint i = 0; is_open && i < notices->len; i++) {
        const Notice *notice = notices_at(notices, i);
        if (strcmp(notice->code, "cells_broken") == 0) {
            replace(message, g_strdup_printf("%s As it was read: %s", notice->message, *message));
        }
    }
}

void input_advise_refusal(Bytes *file, RecordKind kind, const IngestSettings *settings,
                          GError *refusal) {
    g_auto(Container) container = {0};
    if (!container_peek(file, &container, NULL)) {
        return;
    }
    if (container.form != FORM_TEXT) {
        advise_on_cells(file, kind, settings, &refusal->message);
    } else if (documents_are_json(container.bytes, settings->encoding)) {
        name_records(&refusal->message);
    }
}

void input_reword_notices(Bytes *file, const IngestSettings *settings, Notices *notices) {
    g_auto(Container) container = {0};
    if (container_peek(file, &container, NULL) && container.form == FORM_TEXT &&
        documents_are_json(container.bytes, settings->encoding)) {
        for (guint i = 0; i < notices->len; i++) {
            name_records(&((Notice *)g_ptr_array_index(notices, i))->message);
        }
    }
}
