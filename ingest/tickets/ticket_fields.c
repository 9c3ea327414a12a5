#include "ingest/tickets/ticket_fields.h"

#include "core/text.h"
#include "ingest/rows/fields.h"

#include <math.h>
#include <string.h>

static bool marks_planned(const FilePlan *plan, const char *text) {
    if (text[0] == '\0') {
        return false;
    }
    g_autofree char *key = text_key(text);
    return g_strv_contains((const char *const *)plan->settings->planned, key);
}

static bool says_unplanned(const char *text) {
    return text_is_one_of(text, "unplanned|unplanned outage|not planned|unscheduled");
}

static bool is_planned(Fields *fields, const Ticket *ticket) {
    const char *flag = field_text(fields, ROLE_PLANNED);
    const Answer answer = cell_answer(flag);
    if (answer != ANSWER_NONE) {
        return answer == ANSWER_YES;
    }
    if (marks_planned(fields->plan, flag) || text_is_one_of(flag, "planned|scheduled")) {
        return true;
    }
    /* Maintenance that went wrong is a cause of unplanned outages. */
    const bool is_denied = says_unplanned(flag) || (!fields->plan->settings->is_planned_given &&
                                                    says_unplanned(ticket->type));
    return !is_denied && (marks_planned(fields->plan, ticket->type) ||
                          marks_planned(fields->plan, ticket->cause));
}

/* These stand for an id that is yet to be given, and would make one ticket of many. */
static const char *read_id(Fields *fields) {
    static const char PLACEHOLDERS[] = "tbd|tba|tbc|t.b.d.|todo|pending|unknown|unassigned|new|"
                                       "no ticket|no id|not set|missing|xxx|??|???|---";
    const char *id = field_text(fields, ROLE_ID);
    return strpbrk(id, "0123456789") == NULL && text_is_one_of(id, PLACEHOLDERS) ? "" : id;
}

Ticket ticket_from_row(Fields *fields, Intake *intake) {
    const char *source = field_text(fields, ROLE_SOURCE);
    Ticket ticket = {.import = intake->import,
                     .source = source[0] != '\0' ? source : fields->plan->settings->source,
                     .id = read_id(fields),
                     .type = field_text(fields, ROLE_TYPE),
                     .cause = field_text(fields, ROLE_CAUSE),
                     .severity = field_text(fields, ROLE_SEVERITY),
                     .cell = "",
                     .excuse = "",
                     .details = "",
                     .depth = NAN};
    ticket.is_planned = is_planned(fields, &ticket);
    return ticket;
}
