#include "ingest/tickets/ticket_fields.h"

#include "core/text.h"
#include "ingest/rows/fields.h"

#include <math.h>
#include <string.h>

/* These stand for an id that is yet to be given, and would make one ticket of many. */
static const char *read_id(Fields *fields) {
    static const char PLACEHOLDERS[] = "tbd|tba|tbc|t.b.d.|todo|pending|unknown|unassigned|new|"
                                       "no ticket|no id|not set|missing|xxx|??|???|---";
    const char *id = field_text(fields, ROLE_ID);
    return strpbrk(id, "0123456789") == NULL && text_is_one_of(id, PLACEHOLDERS) ? "" : id;
}

static const Filter *find_rule(const Fields *fields, Intake *intake, FilterUse use) {
    const Filter *rule = row_filter_find(fields->plan->filter, use, &fields->row);
    if (rule != NULL) {
        g_hash_table_add(intake->used_rules, (gpointer)rule);
    }
    return rule;
}

/* A cell beats a rule. */
static bool read_depth(Fields *fields, Intake *intake, double *depth, GError **fault) {
    const char *text = field_text(fields, ROLE_DEPTH);
    const Filter *rule = find_rule(fields, intake, FILTER_DEPTH);
    *depth = rule != NULL ? rule->depth : NAN;
    return text[0] == '\0' || depth_parse(text, depth) ||
           field_fault_in(fields, ROLE_DEPTH, "is not a share from 0 to 1, such as 0.3 or 30%",
                          fault);
}

bool ticket_from_row(Fields *fields, Intake *intake, Ticket *ticket, GError **fault) {
    const char *source = field_text(fields, ROLE_SOURCE);
    const Filter *excuse = find_rule(fields, intake, FILTER_EXCUSE);
    row_filter_detail(fields->plan->filter, &fields->row, fields->details, intake->used_rules);
    *ticket = (Ticket){.import = intake->import,
                       .updated = INSTANT_DAWN,
                       .source = source[0] != '\0' ? source : fields->plan->settings->source,
                       .id = read_id(fields),
                       .type = field_text(fields, ROLE_TYPE),
                       .cause = field_text(fields, ROLE_CAUSE),
                       .severity = field_text(fields, ROLE_SEVERITY),
                       .cell = field_text(fields, ROLE_CELL),
                       .excuse = excuse != NULL ? excuse->text : "",
                       .details = fields->details->str};
    return read_depth(fields, intake, &ticket->depth, fault);
}
