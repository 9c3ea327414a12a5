#include "cli/commands/inspect_text.h"

#include "cli/console.h"
#include "core/text.h"
#include "report/format/text_table.h"

enum { LABEL_WIDTH = 16 };

static void append_rows(GString *text, const Inspection *inspection) {
    g_autoptr(TextTable) table = text_table_new(g_strv_length(inspection->headings));
    for (guint i = 0; inspection->headings[i] != NULL; i++) {
        text_table_add(table, inspection->headings[i]);
    }
    for (guint i = 0; i < inspection->cells->len; i++) {
        text_table_add(table, g_ptr_array_index(inspection->cells, i));
    }
    g_string_append_c(text, '\n');
    text_table_append_to(table, text);
}

void inspect_text_append(GString *text, const Inspection *inspection) {
    for (guint i = 0; i + 1 < inspection->facts->len; i += 2) {
        g_string_append_printf(text, "  %-*s", LABEL_WIDTH,
                               (const char *)g_ptr_array_index(inspection->facts, i));
        console_wrap(text, g_ptr_array_index(inspection->facts, i + 1), 2 + LABEL_WIDTH,
                     2 + LABEL_WIDTH);
    }
    if (inspection->headings != NULL) {
        append_rows(text, inspection);
    }
    g_string_append_c(text, '\n');
}

void inspect_text_append_section(GString *text, const char *name, const Inspection *inspection) {
    if (inspection->config == NULL) {
        return;
    }
    g_autofree char *section = g_strdup_printf("\n[%s]\n%s", name, inspection->config);
    g_auto(GStrv) lines = g_strsplit(section, "\n", 0);
    for (guint i = 0; lines[i + 1] != NULL; i++) {
        g_autofree char *line = text_printable(lines[i]);
        g_string_append_printf(text, "%s\n", line);
    }
}
