#include "ingest/rows/inspection.h"

Inspection inspection_new(const char *config_path) {
    return (Inspection){.config_path = config_path,
                        .facts = g_ptr_array_new_with_free_func(g_free),
                        .cells = g_ptr_array_new_with_free_func(g_free),
                        .metrics = metrics_new()};
}

void inspection_clear(Inspection *inspection) {
    g_clear_pointer(&inspection->facts, g_ptr_array_unref);
    g_clear_pointer(&inspection->headings, g_strfreev);
    g_clear_pointer(&inspection->cells, g_ptr_array_unref);
    g_clear_pointer(&inspection->metrics, g_array_unref);
    g_clear_pointer(&inspection->config, g_free);
}

void inspection_add_fact(Inspection *inspection, const char *label, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(inspection->facts, g_strdup(label));
    g_ptr_array_add(inspection->facts, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void inspection_add_row(Inspection *inspection, int64_t line, const char *headings,
                        const char *const *cells) {
    if (inspection->headings == NULL) {
        g_autofree char *all = g_strconcat("line,", headings, NULL);
        inspection->headings = g_strsplit(all, ",", 0);
    }
    g_ptr_array_add(inspection->cells, g_strdup_printf("%" G_GINT64_FORMAT, line));
    for (guint i = 1; inspection->headings[i] != NULL; i++) {
        g_ptr_array_add(inspection->cells, g_strdup(cells[i - 1]));
    }
}

TimeText inspection_time(const Zone *zone, Instant time, const char *endless) {
    if (time != INSTANT_DAWN && time != INSTANT_FOREVER) {
        return zone_format(zone, time, TIME_ISO);
    }
    TimeText text;
    g_strlcpy(text.text, endless, sizeof text.text);
    return text;
}
