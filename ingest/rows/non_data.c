#include "ingest/rows/non_data.h"

#include "core/text.h"

#include <string.h>

enum { MOST_CELLS_COMPARED = 64 };

static bool is_sentence(const char *text) {
    const char *space = strchr(text, ' ');
    return g_ascii_isalpha(text[0]) && space != NULL &&
           (strchr(space + 1, ' ') != NULL || strstr(text, ": ") != NULL);
}

bool row_is_footer(const Row *row, const Columns *columns) {
    g_autoptr(GString) joined = g_string_new(NULL);
    const Role role = columns_have(columns, ROLE_TIME) ? ROLE_TIME : ROLE_START;
    const char *time = columns_text(columns, role, row, joined);
    const char *label = "";
    for (size_t i = 0; i < row->count && label[0] == '\0'; i++) {
        label = row->cells[i];
    }
    if (row_filled_count(row) == 1 && (label[0] == '#' || is_sentence(label))) {
        return true;
    }
    g_autofree char *slug = text_slug(label);
    if (row->count < columns->header->count && text_slug_has(slug, "generated|exported|printed")) {
        return true;
    }
    /* A bad row of a site called Total, or of a ticket about a page, differs in having a time. */
    Stamp stamp;
    const bool has_start =
        label != time && (strpbrk(time, ":-/") != NULL ||
                          stamp_parse(time, DATE_ORDER_UNKNOWN, &stamp) != STAMP_INVALID);
    /* So does one that names a site, after a summary such as "Total loss of power". */
    const bool has_site = label != time && strchr(slug, '_') != strrchr(slug, '_') &&
                          strpbrk(label, ":0123456789") == NULL &&
                          columns_have(columns, ROLE_SITE) &&
                          label != row_cell(row, columns->roles[ROLE_SITE].parts[0]) &&
                          row_cell(row, columns->roles[ROLE_SITE].parts[0])[0] != '\0';
    return !has_start && !has_site &&
           strpbrk(columns_text(columns, ROLE_END, row, joined), "-/") == NULL &&
           text_slug_has(slug, "total|totals|subtotal|sum|sums|average|averages|rows|records|"
                               "generated|exported|printed|page");
}

bool name_is_footer(const char *name) {
    static const char PATTERN[] = "^((grand )?totals?( (rows|records|sites))?\\s*(:.*)?$|"
                                  "(report )?(generated|exported|printed)(:| on | at | by | \\d|$)|"
                                  "page \\d+ of|"
                                  "number of |(total )?\\(?\\d+ (rows|records|sites)\\b|# )";
    g_autofree char *slug = text_slug(name);
    return (name[0] == '#' || text_slug_has(slug, "total|totals|generated|exported|printed|of|rows|"
                                                  "records|sites")) &&
           g_regex_match_simple(PATTERN, name, G_REGEX_CASELESS, 0);
}

bool row_is_other_header(const Row *row, const Columns *columns) {
    const Row *header = columns->header;
    size_t shared = 0;
    size_t changed = 0;
    for (size_t i = 0; i < MIN(header->count, MOST_CELLS_COMPARED); i++) {
        const char *name = header->cells[i];
        for (size_t k = 0; name[0] != '\0' && k < MIN(row->count, MOST_CELLS_COMPARED); k++) {
            /* The name of the time column is enough, since a wide file shares no other. */
            if (g_ascii_strcasecmp(row->cells[k], name) == 0) {
                shared += name == columns_header(columns, ROLE_TIME) ? 2 : 1;
                break;
            }
        }
        changed += g_ascii_strcasecmp(row_cell(row, i), name) != 0;
    }
    return shared >= 2 && changed > 0;
}
