#include "ingest/describe.h"

#include "ingest/describe_columns.h"

#include <string.h>

static const char *delimiter_name(char delimiter) {
    switch (delimiter) {
    case ';':
        return "semicolons";
    case '\t':
        return "tabs";
    case '|':
        return "bars";
    default:
        return "commas";
    }
}

static void describe_format(const Input *input, const Table *table, const FilePlan *plan,
                            Inspection *inspection) {
    static const char *const ORDERS[] = {NULL, "day first", "month first", "year first"};
    const char *packings = input->container.packings->str;
    const int64_t line = table_header(table)->line;
    g_autofree char *header =
        line == 0 ? g_strdup("no header")
                  : g_strdup_printf("header %s %" G_GINT64_FORMAT,
                                    input->sheet_name != NULL ? "in row" : "on line", line);
    if (input->is_json) {
        inspection_add_fact(inspection, "format", "%sJSON, records at '%s'", packings,
                            input->sheet_name);
    } else if (input->sheet_name != NULL) {
        inspection_add_fact(inspection, "format", "%sworkbook, sheet '%s', %s", packings,
                            input->sheet_name, header);
    } else {
        inspection_add_fact(inspection, "format", "%s%s text with %s, %s", packings,
                            decoder_encoding(table_decoder(table)),
                            delimiter_name(table_delimiter(table)), header);
    }
    if (plan->columns.layout != NULL) {
        inspection_add_fact(inspection, "layout", "%s", plan->columns.layout->name);
    }
    const char *order = ORDERS[plan->conventions.date_order];
    inspection_add_fact(inspection, "times", "%s%s%sin %s unless they say otherwise",
                        plan->conventions.has_ranges ? "ranges, " : "", order != NULL ? order : "",
                        order != NULL ? ", " : "", zone_name(plan->settings->zone));
    if (plan->conventions.decimal_mark != DECIMAL_UNKNOWN) {
        inspection_add_fact(inspection, "numbers", "with a decimal %s",
                            plan->conventions.decimal_mark == DECIMAL_COMMA ? "comma" : "point");
    }
}

static char *write_config(const Input *input, const FilePlan *plan, GArray *mappings,
                          const Inspection *inspection) {
    IngestSettings found = *plan->settings;
    found.duration_unit = plan->columns.duration_unit;
    found.mappings = mappings;
    found.metrics = inspection->metrics;
    found.date_order = plan->conventions.date_order;
    found.decimal_mark = plan->conventions.decimal_mark;
    found.sheet =
        input->is_json && strcmp(input->sheet_name, ".") == 0 ? found.sheet : input->sheet_name;
    found.wide_metric = plan->wide_metric != NULL ? metrics_at(inspection->metrics, 0)->name : NULL;
    return ingest_settings_describe(&found, plan->kind, inspection->config_path);
}

void describe_file(const Input *input, const Table *table, const FilePlan *plan, bool is_loaded,
                   Inspection *inspection) {
    if (plan->columns.header == NULL) {
        return;
    }

    describe_format(input, table, plan, inspection);
    g_autoptr(GArray) mappings = describe_columns(plan, inspection);
    inspection->config = is_loaded ? write_config(input, plan, mappings, inspection) : NULL;
}
