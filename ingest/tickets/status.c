#include "ingest/tickets/status.h"

#include "core/text.h"

static const char OPEN_WORDS[] =
    "open|opened|new|active|ongoing|progress|inprogress|assigned|unassigned|pending|hold|onhold|"
    "acknowledged|investigating|reopened|unresolved|uncleared|problem|down|todo|awaiting|waiting|"
    "escalated|dispatched";
static const char CLOSED_WORDS[] =
    "closed|autoclosed|closure|resolved|done|cleared|fixed|restored|complete|completed|solved|"
    "cancelled|canceled|rejected|duplicate|declined|withdrawn|void";
/* As in "not yet resolved", "waiting to be fixed" and "no longer active". */
static const char NEGATIONS[] = "not|no|non|un|be|partly|partially";

/* A closing word outweighs an opening one: "Resolved - Pending Confirmation" is over. */
static TicketStatus judge_words(const char *text) {
    g_autofree char *slug = text_slug(text);
    g_auto(GStrv) words = g_strsplit(slug, "_", 0);
    bool is_open = text_is_one_of(slug, "to_do");
    bool is_negated = false;
    for (guint i = 0; words[i] != NULL; i++) {
        const bool closes = text_is_one_of(words[i], CLOSED_WORDS);
        if (closes && !is_negated) {
            return STATUS_CLOSED;
        }
        is_open |= closes || (!is_negated && text_is_one_of(words[i], OPEN_WORDS));
        is_negated = text_is_one_of(words[i], NEGATIONS) ||
                     (is_negated && text_is_one_of(words[i], "yet|longer|fully"));
    }
    return is_open ? STATUS_OPEN : STATUS_UNKNOWN;
}

/* Most statuses are one word, and need no splitting. */
TicketStatus ticket_status_judge(const char *text) {
    if (text[0] == '\0') {
        return STATUS_UNKNOWN;
    }
    if (text_is_one_of(text, CLOSED_WORDS)) {
        return STATUS_CLOSED;
    }
    return text_is_one_of(text, OPEN_WORDS) ? STATUS_OPEN : judge_words(text);
}
