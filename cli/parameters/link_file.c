#include "cli/parameters/link_file.h"

#include "cli/parameters/parameter_file.h"
#include "core/text.h"
#include "db/links.h"
#include "ingest/table/row.h"

#include <string.h>

enum { FROM, TO, MTBF, MTTR };

static bool read_ends(Given from, Given to, Link *link, GError **error) {
    if (cell_is_nameless(from.text) || cell_is_nameless(to.text)) {
        return given_refuse(cell_is_nameless(from.text) ? from : to, "a site's name", error);
    }
    link->from_name = from.text;
    link->to_name = to.text;
    g_autofree char *from_key = text_key(from.text);
    g_autofree char *to_key = text_key(to.text);
    return strcmp(from_key, to_key) != 0 ||
           error_set(error, ERROR_INPUT, "%s: the link ends where it starts", to.origin);
}

static bool read_link(const ParameterFile *file, guint row, Link *link, GError **error) {
    const Given mtbf = parameter_file_cell(file, row, MTBF);
    *link = (Link){.mtbf_hours = NAN, .mttr_hours = NAN};
    return read_ends(parameter_file_cell(file, row, FROM), parameter_file_cell(file, row, TO), link,
                     error) &&
           (cell_is_empty(mtbf.text) || (given_hours(mtbf, ABOVE_ZERO, &link->mtbf_hours, error) &&
                                         given_hours(parameter_file_cell(file, row, MTTR),
                                                     FROM_ZERO, &link->mttr_hours, error)));
}

Topology *link_file_read(const char *path, GError **error) {
    static const char *const COLUMNS[] = {"from", "to", "mtbf", "mttr", NULL};
    g_autoptr(ParameterFile) file = parameter_file_read(path, COLUMNS, 2, error);
    if (file == NULL) {
        return NULL;
    }
    g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Link));
    for (guint row = 0; row < parameter_file_rows(file); row++) {
        Link link;
        if (!read_link(file, row, &link, error)) {
            return NULL;
        }
        g_array_append_val(links, link);
    }
    return topology_new(links);
}
