#include "ingest/tickets/ticket_fields.h"

#include "core/text.h"
#include "ingest/rows/fields.h"

#include <string.h>

static bool marks_planned(const Load *load, const char *text) {
    if (text[0] == '\0') {
        return false;
    }
    g_autofree char *key = text_key(text);
    return g_strv_contains((const char *const *)load->settings->planned, key);
}

static bool says_unplanned(const char *text) {
    return text_is_one_of(text, "unplanned|unplanned outage|not planned|unscheduled");
}

static bool is_planned(Load *load, const Ticket *ticket) {
    const char *flag = field_text(load, ROLE_PLANNED);
    const Answer answer = cell_answer(flag);
    if (answer != ANSWER_NONE) {
        return answer == ANSWER_YES;
    }
    if (marks_planned(load, flag) || text_is_one_of(flag, "planned|scheduled")) {
        return true;
    }
    /* Maintenance that went wrong is a cause of unplanned outages. */
    const bool is_denied =
        says_unplanned(flag) || (!load->settings->is_planned_given && says_unplanned(ticket->type));
    return !is_denied && (marks_planned(load, ticket->type) || marks_planned(load, ticket->cause));
}

/* These stand for an id that is yet to be given, and would make one ticket of many. */
static const char *read_id(Load *load) {
    static const char PLACEHOLDERS[] = "tbd|tba|tbc|t.b.d.|todo|pending|unknown|unassigned|new|"
                                       "no ticket|no id|not set|missing|xxx|??|???|---";
    const char *id = field_text(load, ROLE_ID);
    return strpbrk(id, "0123456789") == NULL && text_is_one_of(id, PLACEHOLDERS) ? "" : id;
}

Ticket ticket_from_row(Load *load) {
    const char *source = field_text(load, ROLE_SOURCE);
    Ticket ticket = {.import = load->import.id,
                     .source = source[0] != '\0' ? source : load->settings->source,
                     .id = read_id(load),
                     .type = field_text(load, ROLE_TYPE),
                     .cause = field_text(load, ROLE_CAUSE),
                     .severity = field_text(load, ROLE_SEVERITY)};
    ticket.is_planned = is_planned(load, &ticket);
    return ticket;
}

/* A column that plays no role may hold the site, and pooling sites would merge their outages. */
static bool may_be_of_one_site(const Load *load) {
    const Columns *columns = &load->columns;
    bool are_all_used = true;
    for (size_t i = 0; i < columns->header->count; i++) {
        const bool is_blank = columns->header->cells[i][0] == '\0' &&
                              row_cell(table_first(load->table), i)[0] == '\0';
        are_all_used &= is_blank || columns_use(columns, i);
    }
    return are_all_used || load->settings->site_name != NULL ||
           (columns->layout != NULL && columns->layout->may_lack_site);
}

bool ticket_require_site(Load *load, GError **error) {
    return (may_be_of_one_site(load) ||
            columns_require(&load->columns, KIND_TICKETS, ROLE_SITE, error)) &&
           field_name_only_site(load, error);
}
