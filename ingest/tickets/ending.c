#include "ingest/tickets/ending.h"

#include <string.h>

static bool has(Fields *fields, Role role) {
    const char *text = field_raw(fields, role);
    return !(role == ROLE_DURATION ? cell_is_empty(text) : cell_is_no_time(text));
}

/* What a cell says that holds words or signs in place of a time. */
static Sayings words_in(const char *text) {
    if (text[0] == '\0' || strpbrk(text, G_CSET_DIGITS) != NULL) {
        return 0;
    }
    if (strcmp(text, "?") == 0) {
        return SAYS_UNKNOWN;
    }
    return text[strspn(text, "-")] == '\0' ? SAYS_OPEN
                                           : cell_sayings(text) & (SAYS_OPEN | SAYS_UNKNOWN);
}

bool ticket_read_end(Fields *fields, Sayings status, Span *span, EndKind *kind, GError **fault) {
    const Columns *columns = &fields->plan->columns;
    const Role first = columns_have(columns, ROLE_END)        ? ROLE_END
                       : columns_have(columns, ROLE_DURATION) ? ROLE_DURATION
                                                              : ROLE_CLOSED;
    const Sayings words = words_in(field_raw(fields, first));
    *kind = END_PLAIN;
    if (words == 0 && has(fields, ROLE_END)) {
        /* A bare time of day can't tell of an outage of days. */
        Span stated = *span;
        const bool is_stated = columns->roles[ROLE_END].date_parts == 0 &&
                               has(fields, ROLE_DURATION) &&
                               field_duration(fields, &stated, NULL) && span_length(stated) >= DAY;
        span->end = stated.end;
        return is_stated || field_end(fields, ROLE_END, span, fault);
    }
    span->end = INSTANT_FOREVER;
    const bool has_length = has(fields, ROLE_DURATION) && (first != ROLE_DURATION || words == 0);
    const bool has_closing = has(fields, ROLE_CLOSED) && (first != ROLE_CLOSED || words == 0);
    if ((status & SAYS_OPEN) ||
        ((words & SAYS_OPEN) && (first == ROLE_END || !(has_length || has_closing)) &&
         !(status & SAYS_CLOSED && has_length))) {
        return true;
    }
    if (!(status & SAYS_CLOSED) && field_text(fields, ROLE_STATUS)[0] != '\0' &&
        (first == ROLE_END || !(has_length || has_closing))) {
        *kind = END_IN_DOUBT;
    }
    if (has_length) {
        return field_duration(fields, span, fault);
    }
    if (has_closing) {
        *kind = MAX(*kind, END_BY_CLOSING);
        return field_end(fields, ROLE_CLOSED, span, fault);
    }
    if (words & SAYS_UNKNOWN) {
        *kind = END_UNKNOWN;
        span->end = status & SAYS_CLOSED ? span->start : span->end;
        return true;
    }
    return !(status & SAYS_CLOSED) ||
           field_fault(fields, columns_header(columns, first == ROLE_END ? ROLE_END : ROLE_STATUS),
                       fault, "the status is %s, but there is no end time",
                       field_text(fields, ROLE_STATUS));
}
