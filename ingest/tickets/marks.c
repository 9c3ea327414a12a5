#include "ingest/tickets/marks.h"

#include "core/duration.h"
#include "core/text.h"
#include "ingest/words/header_words.h"

#include <string.h>

/* A cause may be free text. Beyond so many values, each is judged and then forgotten. */
enum { MOST_KINDS = 2000, KINDS_NAMED = 4, LONGEST_KIND = 60 };

/* Of the outages. Doubt about fewer hardly moves the headline. */
#define SERIOUS_SHARE 0.02

/* One value of a column. */
typedef struct {
    char *text;
    Sayings sayings;
    bool is_planned;
    bool is_no_outage;
    int64_t set_aside; /* rows that it left out or made planned work */
    int64_t outages;
    double hours;
    double work_hours; /* of those outages that may have been planned, by its words */
} Kind;

typedef struct {
    size_t index;
    Role role; /* ROLE_COUNT if it has none */
    Cues cues;
    bool is_title;
    bool holds_states;
    bool is_chosen; /* --only says which of its values are outages */
    GHashTable *kinds_by_text;
    GPtrArray *kinds;
    Kind *current;
    Kind passing;
} Mark;

struct Marks {
    const FilePlan *plan;
    size_t count;
    Mark columns[];
};

static void free_kind(gpointer kind) {
    g_free(((Kind *)kind)->text);
    g_free(kind);
}

Marks *marks_new(const FilePlan *plan) {
    const Columns *columns = &plan->columns;
    Marks *marks = g_malloc0(sizeof *marks + columns->marks->len * sizeof(Mark));
    marks->plan = plan;
    for (; marks->count < columns->marks->len; marks->count++) {
        const size_t index = g_array_index(columns->marks, size_t, marks->count);
        Role role = 0;
        while (role < ROLE_COUNT && !column_has(&columns->roles[role], index)) {
            role++;
        }
        marks->columns[marks->count] = (Mark){index,
                                              role,
                                              header_cues(columns->header->cells[index]),
                                              header_is_title(columns->header->cells[index]),
                                              column_has(&columns->roles[ROLE_STATE], index),
                                              row_filter_keeps_by(plan->filter, index),
                                              g_hash_table_new(g_str_hash, g_str_equal),
                                              .kinds = g_ptr_array_new_with_free_func(free_kind)};
    }
    return marks;
}

void marks_free(Marks *marks) {
    for (size_t i = 0; marks != NULL && i < marks->count; i++) {
        g_hash_table_unref(marks->columns[i].kinds_by_text);
        g_ptr_array_unref(marks->columns[i].kinds);
    }
    g_free(marks);
}

static Answer answer_of(const char *key) {
    return text_is_one_of(key, "n\u00e3o|non|nein|tidak")    ? ANSWER_NO
           : text_is_one_of(key, "s\u00ed|si|sim|oui|ja|ya") ? ANSWER_YES
                                                             : cell_answer(key);
}

/* What a yes or a no says under the column's header. */
static Sayings judge_answer(const Mark *mark, const char *header, const char *key) {
    const Answer answer = answer_of(key);
    const Sayings planning = cell_sayings(header) & (SAYS_PLANNED | SAYS_UNPLANNED);
    if (answer == ANSWER_NONE) {
        return mark->role != ROLE_PLANNED ? 0 : g_str_equal(key, "p") ? SAYS_PLANNED : 0;
    }
    if (mark->role == ROLE_PLANNED || planning != 0) {
        return (answer == ANSWER_YES) == (planning != SAYS_UNPLANNED || mark->role == ROLE_PLANNED)
                   ? SAYS_PLANNED
                   : SAYS_UNPLANNED;
    }
    g_autofree char *words = text_words(header);
    const bool denies =
        answer == ANSWER_NO && text_is_one_of(words, "outage|is_outage|service_affecting");
    return mark->holds_states ? flag_sayings(header, answer == ANSWER_YES) : denies ? SAYS_VOID : 0;
}

static Kind judge(const FilePlan *plan, const Mark *mark, const char *text) {
    g_autofree char *key = text_key(text);
    const Sayings answer = judge_answer(mark, plan->columns.header->cells[mark->index], key);
    Kind kind = {.sayings = cell_sayings(text) | answer};
    /* It may be the repair that is scheduled, or the team that is called Maintenance. */
    const bool is_of_repair = ((mark->role == ROLE_STATUS ||
                                (mark->role == ROLE_CAUSE && !g_str_equal(key, "planned"))) &&
                               text_is_one_of(key, "scheduled|planned|programado|geplant")) ||
                              (mark->role == ROLE_COUNT && (mark->cues & (CUE_END | CUE_PLACE)));
    const bool goes_by_words = answer != 0 || mark->role == ROLE_PLANNED ||
                               (plan->settings->planned == NULL && !is_of_repair);
    kind.is_planned = (goes_by_words && (kind.sayings & SAYS_PLANNED)) ||
                      (plan->settings->planned != NULL &&
                       g_strv_contains((const char *const *)plan->settings->planned, key));
    kind.sayings &= goes_by_words ? ~0U : ~(Sayings)SAYS_UNPLANNED;
    /* Beside the ticket's own status, it is a work order or a claim that was cancelled. */
    const bool is_of_ticket = mark->role != ROLE_COUNT || answer != 0 ||
                              (mark->cues & (CUE_END | CUE_CLOSED)) ||
                              !columns_have(&plan->columns, ROLE_STATUS);
    kind.is_no_outage = !mark->is_chosen && !plan_is_log(plan) && is_of_ticket &&
                        (kind.sayings & (SAYS_VOID | (mark->holds_states ? SAYS_UP : 0)));
    return kind;
}

static Kind *find_kind(const FilePlan *plan, Mark *mark, const char *text) {
    Kind *kind = g_hash_table_lookup(mark->kinds_by_text, text);
    if (kind != NULL) {
        return kind;
    }
    mark->passing = judge(plan, mark, text);
    if (mark->kinds->len >= MOST_KINDS && !mark->passing.is_no_outage) {
        return &mark->passing;
    }
    kind = g_memdup2(&mark->passing, sizeof *kind);
    kind->text = g_strdup(text);
    g_ptr_array_add(mark->kinds, kind);
    g_hash_table_insert(mark->kinds_by_text, kind->text, kind);
    return kind;
}

Marking marks_read(Marks *marks, const Row *row) {
    Marking marking = {0};
    bool is_stated = false;
    for (Mark *mark = marks->columns; mark < marks->columns + marks->count; mark++) {
        const Kind *kind = mark->current = find_kind(marks->plan, mark, row_cell(row, mark->index));
        marking.is_planned |= kind->is_planned;
        marking.is_no_outage |= kind->is_no_outage;
        marking.status = mark->role == ROLE_STATUS ? kind->sayings : marking.status;
        marking.state = mark->holds_states ? kind->sayings : marking.state;
        is_stated |= mark->role == ROLE_PLANNED && kind->is_planned;
        marking.is_unplanned |= (kind->sayings & SAYS_UNPLANNED) != 0;
    }
    /* Maintenance that went wrong is a cause of unplanned outages. */
    marking.is_planned &= is_stated || !marking.is_unplanned;
    return marking;
}

void marks_count(Marks *marks, Marking marking, double hours) {
    Kind *reason = NULL;
    bool is_plain = false; /* it is planned where people would look for that */
    for (const Mark *mark = marks->columns; mark < marks->columns + marks->count; mark++) {
        Kind *kind = mark->current;
        if (marking.is_no_outage ? kind->is_no_outage : marking.is_planned && kind->is_planned) {
            reason = reason != NULL ? reason : kind;
            is_plain |= !marking.is_no_outage &&
                        (mark->role == ROLE_TYPE || mark->role == ROLE_CAUSE ||
                         mark->role == ROLE_PLANNED || marks->plan->settings->planned != NULL);
        } else if (!marking.is_no_outage && !marking.is_planned) {
            kind->outages++;
            kind->hours += hours;
            kind->work_hours +=
                (kind->sayings & TELLS_OF_WORK) && !marking.is_unplanned ? hours : 0;
        }
    }
    if (reason != NULL && !is_plain) {
        reason->set_aside++;
    }
}

static void tell_set_aside(const Marks *marks, Notices *notices) {
    g_autoptr(GString) text = g_string_new(NULL);
    Severity severity = SEVERITY_WARNING;
    for (const Mark *mark = marks->columns; mark < marks->columns + marks->count; mark++) {
        for (guint i = 0; i < mark->kinds->len; i++) {
            const Kind *kind = g_ptr_array_index(mark->kinds, i);
            if (kind->set_aside == 0) {
                continue;
            }
            g_string_append_printf(text, "%s%s %s as %s, since '%s' says '%s'",
                                   text->len > 0 ? "; " : "", number_count(kind->set_aside).text,
                                   text_plural(kind->set_aside, "row counts", "rows count"),
                                   kind->is_no_outage ? "no outage" : "planned work",
                                   marks->plan->columns.header->cells[mark->index], kind->text);
            /* Nothing says that such a column speaks of the outage. */
            severity =
                mark->role == ROLE_COUNT && mark->cues == CUE_STRANGE ? SEVERITY_SERIOUS : severity;
        }
    }
    if (text->len > 0) {
        notices_add(
            notices, severity, "rows_left_out",
            "%s. If they are outages, say --only 'COLUMN=*', or name planned work with --planned.",
            text->str);
    }
}

/* "Line maintenance" may be planned work, or the repair of a fault. Only the user knows. */
static void warn_of_work(const Marks *marks, Notices *notices) {
    for (const Mark *mark = marks->columns; mark < marks->columns + marks->count; mark++) {
        const Kind *largest = NULL;
        double hours = 0;
        double work_hours = 0;
        for (guint i = 0; i < mark->kinds->len; i++) {
            const Kind *kind = g_ptr_array_index(mark->kinds, i);
            hours += kind->hours;
            work_hours += kind->work_hours;
            largest = largest == NULL || kind->work_hours > largest->work_hours ? kind : largest;
        }
        if (largest != NULL && work_hours > SERIOUS_SHARE * hours && mark->role != ROLE_STATUS &&
            (mark->role != ROLE_COUNT || mark->is_title || (mark->cues & (CUE_TYPE | CUE_CAUSE)))) {
            g_autofree char *quoted = g_shell_quote(largest->text);
            notices_add(notices, SEVERITY_SERIOUS, "doubtful_outages",
                        "tickets of %s count as failures, though '%s' hints at planned work. Name "
                        "each value that is planned, as in --planned %s.",
                        duration_format(work_hours).text,
                        marks->plan->columns.header->cells[mark->index], quoted);
            return;
        }
    }
}

/* Of alarms and incidents in general, any kind is in doubt that does not tell of an outage. Of
 * causes, only one that tells of something less. */
static bool is_doubtful(const Kind *kind, bool are_all_alarms) {
    if (kind->outages == 0 || (kind->sayings & (TELLS_OF_OUTAGE | SAYS_DOWN))) {
        return false;
    }
    return (kind->sayings & TELLS_OF_SYMPTOM) || (are_all_alarms && kind->text[0] != '\0');
}

static bool holds_alarm_kinds(const FilePlan *plan, const Mark *mark) {
    const Columns *columns = &plan->columns;
    g_autofree char *end = text_slug(columns_header(columns, ROLE_END));
    bool is_of_alarms = strstr(end, "clear") != NULL;
    for (size_t i = 0; !is_of_alarms && i < columns->header->count; i++) {
        is_of_alarms = header_cues(columns->header->cells[i]) & CUE_ALARM;
    }
    const bool is_kind = mark->role == ROLE_CAUSE || mark->role == ROLE_TYPE;
    const bool is_name =
        mark->role == ROLE_COUNT &&
        (mark->cues & CUE_ALARM
             ? !(mark->cues & (CUE_STRANGE | CUE_PLACE | CUE_SEVERITY | CUE_STATUS))
             : text_is_one_of(columns->header->cells[mark->index],
                              "name|message|text|description|summary"));
    return (is_kind && ((mark->cues & CUE_ALARM) ||
                        (columns->layout != NULL && columns->layout->holds_other_faults))) ||
           (!plan_is_log(plan) &&
            (mark->holds_states || (is_of_alarms && (is_name || (mark->role == ROLE_TYPE &&
                                                                 strstr(end, "clear") != NULL)))));
}

/* Whether its good rows count as outages, because it may only say that they are over. It does say
 * that if the bad ones are all open. */
static bool may_hold_states(const FilePlan *plan, const Mark *mark) {
    bool has_open = false;
    bool has_ended = false;
    for (guint i = 0; i < mark->kinds->len; i++) {
        const Kind *kind = g_ptr_array_index(mark->kinds, i);
        has_open |= (kind->sayings & (SAYS_DOWN | SAYS_OPEN)) && kind->hours == 0;
        has_ended |= (kind->sayings & SAYS_DOWN) && kind->hours > 0;
    }
    return plan->columns.layout == NULL && !mark->holds_states && mark->role == ROLE_STATUS &&
           (has_ended || !has_open);
}

/* The share of the outages, by count or by hours, that are in doubt for their value in the column.
 */
static double measure_doubt(const FilePlan *plan, const Mark *mark) {
    const bool is_state = may_hold_states(plan, mark);
    const bool are_all_alarms = mark->kinds->len > 1 && holds_alarm_kinds(plan, mark);
    double totals[2] = {0};
    double doubtful[2] = {0};
    for (guint i = 0; i < mark->kinds->len; i++) {
        const Kind *kind = g_ptr_array_index(mark->kinds, i);
        const bool counts =
            is_doubtful(kind, are_all_alarms) || (is_state && (kind->sayings & SAYS_UP));
        totals[0] += (double)kind->outages;
        totals[1] += kind->hours;
        doubtful[0] += counts ? (double)kind->outages : 0;
        doubtful[1] += counts ? kind->hours : 0;
    }
    const bool may_tell =
        are_all_alarms || mark->role != ROLE_COUNT || mark->is_title ||
        (mark->cues & (CUE_TYPE | CUE_ALARM | CUE_STATUS | CUE_OUTAGE | CUE_TICKET));
    return may_tell ? MAX(doubtful[0] / MAX(1, totals[0]), doubtful[1] / MAX(1e-9, totals[1])) : 0;
}

static int by_hours(gconstpointer left, gconstpointer right) {
    const double lead = (*(const Kind *const *)right)->hours - (*(const Kind *const *)left)->hours;
    return (lead > 0) - (lead < 0);
}

static void warn_of_kinds(const FilePlan *plan, const Mark *mark, double share, Notices *notices) {
    g_autoptr(GPtrArray) kinds = g_ptr_array_new();
    g_ptr_array_extend(kinds, mark->kinds, NULL, NULL);
    g_ptr_array_sort(kinds, by_hours);
    g_autoptr(GString) largest = g_string_new(NULL);
    const char *example = NULL;
    for (guint i = 0, named = 0; i < kinds->len; i++) {
        const Kind *kind = g_ptr_array_index(kinds, i);
        g_autofree char *text = text_shorten(kind->text, LONGEST_KIND);
        if (kind->outages > 0 && named++ < KINDS_NAMED) {
            g_string_append_printf(largest, "%s'%s' (%s)", largest->len > 0 ? ", " : "", text,
                                   kind->hours > 0 ? duration_format(kind->hours).text
                                                   : number_count(kind->outages).text);
        }
        example =
            example == NULL && kind->outages > 0 && (kind->sayings & (TELLS_OF_OUTAGE | SAYS_DOWN))
                ? kind->text
                : example;
    }
    g_autofree char *name = columns_name(plan->columns.header, mark->index);
    g_autofree char *rule = g_strconcat(name, "=", example != NULL ? example : "VALUE", NULL);
    g_autofree char *quoted = g_shell_quote(rule);
    notices_add(notices, share > SERIOUS_SHARE ? SEVERITY_SERIOUS : SEVERITY_WARNING,
                "doubtful_outages",
                "every kind of '%s' counts as a whole site down, and some may not be. The largest "
                "are %s. Say which are outages, as in --only %s (the value * says that all are), "
                "or how much each takes with --depth.",
                name, largest->str, quoted);
}

void marks_add_notices(const Marks *marks, Notices *notices) {
    tell_set_aside(marks, notices);
    if (marks->plan->settings->planned == NULL) {
        warn_of_work(marks, notices);
    }
    const Mark *worst = NULL;
    double best_points = 0;
    double share = 0;
    for (const Mark *mark = marks->columns; mark < marks->columns + marks->count; mark++) {
        const double doubt = measure_doubt(marks->plan, mark);
        /* A severity says less of what happened than a kind does. */
        const double points = mark->role == ROLE_SEVERITY ? doubt / 10 : doubt;
        worst = points > best_points ? mark : worst;
        best_points = MAX(best_points, points);
        share = MAX(share, doubt);
    }
    if (row_filter_picks_outages(marks->plan->filter) || marks->plan->settings->measures_depth) {
        return;
    }
    if (marks->plan->columns.may_hide_states && !row_filter_changes_downtime(marks->plan->filter)) {
        notices_add(notices, SEVERITY_SERIOUS, "doubtful_outages",
                    "each of its rows starts as the last one ends, like periods of up and down, "
                    "yet all count as outages; --only COLUMN=VALUE keeps those that are.");
    } else if (worst != NULL) {
        warn_of_kinds(marks->plan, worst, share, notices);
    }
}
