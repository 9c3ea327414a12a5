#include "ingest/file_notices.h"

#include "core/text.h"

static void tell_of_encoding(const Table *table, Notices *notices) {
    const EncodingGuess guess = decoder_guess(table_decoder(table));
    if (guess == GUESS_LIKELY) {
        notices_add(notices, SEVERITY_NOTE, "encoding_guessed",
                    "is not UTF-8, and was read as Windows-1252; --encoding changes that.");
    } else if (guess == GUESS_DOUBTFUL) {
        notices_add(notices, SEVERITY_WARNING, "encoding_doubtful",
                    "is not UTF-8 and does not look like Windows-1252, so names may be garbled; "
                    "say --encoding, such as CP1251, GBK or SHIFT_JIS.");
    } else if (guess == GUESS_OVERRULED) {
        notices_add(notices, SEVERITY_WARNING, "encoding_doubtful",
                    "looks like UTF-8 but was read as --encoding says, so names may be garbled.");
    }
}

static void tell_of_layout(const FilePlan *plan, const Rows *rows, Notices *notices) {
    /* Of many systems, and of an old spreadsheet and a new one. */
    static const int64_t USUAL_CAPS[] = {10000, 65535, 1048575};
    const Layout *layout = plan->columns.layout;
    const int64_t count = rows->counts.read + rows->counts.filtered;
    if (layout != NULL) {
        notices_add(
            notices, SEVERITY_NOTE, "layout", "read in the layout of %s.%s", layout->name,
            layout->holds_other_faults && !row_filter_changes_downtime(plan->filter)
                ? " Every row counts as an outage; --only COLUMN=VALUE keeps just those that are."
                : "");
    }
    bool is_cut = layout != NULL && layout->row_cap > 0 && count == layout->row_cap;
    for (size_t i = 0; plan->kind == KIND_TICKETS && i < G_N_ELEMENTS(USUAL_CAPS); i++) {
        is_cut |= count == USUAL_CAPS[i];
    }
    if (is_cut) {
        notices_add(notices, SEVERITY_SERIOUS, "export_cut",
                    "has exactly %s rows, where exports are often cut, so tickets may be missing; "
                    "export shorter periods.",
                    number_count(count).text);
    }
}

static bool has_summer_time(const Zone *zone, Span span) {
    return zone_period_at(zone, span.start).until < span.end + YEAR;
}

void file_notices_add(const FilePlan *plan, const Rows *rows, Span span, Notices *notices) {
    if (rows->counts.first_footer > 0) {
        notices_add(notices, SEVERITY_NOTE, "footer",
                    "passed over totals or footers, from line %" G_GINT64_FORMAT " on.",
                    rows->counts.first_footer);
    }
    tell_of_encoding(rows->table, notices);
    tell_of_layout(plan, rows, notices);
    if (rows->fields.marks_summer && span.start <= span.end &&
        !has_summer_time(plan->settings->zone, span)) {
        notices_add(notices, SEVERITY_WARNING, "zone_missing",
                    "its times are marked DST, so they are local, but they were read in %s; say "
                    "--tz ZONE.",
                    zone_name(plan->settings->zone));
    }
    if (rows->fields.has_local_times && span.start <= span.end) {
        zone_hints_warn(&rows->zone_hints, &plan->columns, plan->settings->zone, span.start,
                        notices);
    }
    if (rows->counts.filtered > 0) {
        const bool is_all = rows->counts.read == 0;
        notices_add(notices, is_all ? SEVERITY_WARNING : SEVERITY_NOTE, "filtered",
                    "--only and --skip left out %s %s%s.", number_count(rows->counts.filtered).text,
                    text_plural(rows->counts.filtered, "row", "rows"),
                    is_all ? ", and kept none; check their values" : "");
    }
    if (rows->counts.rejected > 0) {
        notices_add(notices, SEVERITY_NOTE, "first_reject", "the first rejected row is %s.",
                    rows->counts.first_fault);
    }
}
