#include "ingest/load_summary.h"

#include "core/text.h"

static void tell_of_encoding(const Load *load) {
    const EncodingGuess guess = decoder_guess(table_decoder(load->table));
    if (guess == GUESS_LIKELY) {
        notices_add(load->notices, SEVERITY_NOTE, "encoding_guessed",
                    "is not UTF-8, and was read as Windows-1252; --encoding changes that.");
    } else if (guess == GUESS_DOUBTFUL) {
        notices_add(load->notices, SEVERITY_WARNING, "encoding_doubtful",
                    "is not UTF-8 and does not look like Windows-1252, so names may be garbled; "
                    "say --encoding, such as CP1251, GBK or SHIFT_JIS.");
    } else if (guess == GUESS_OVERRULED) {
        notices_add(load->notices, SEVERITY_WARNING, "encoding_doubtful",
                    "looks like UTF-8 but was read as --encoding says, so names may be garbled.");
    }
}

static void tell_of_layout(const Load *load) {
    const Layout *layout = load->columns.layout;
    if (layout == NULL) {
        return;
    }
    const bool has_advice = layout->advice != NULL && load->filter == NULL;
    notices_add(load->notices, SEVERITY_NOTE, "layout", "read in the layout of %s.%s%s",
                layout->name, has_advice ? " " : "", has_advice ? layout->advice : "");
    if (layout->row_cap > 0 && load->import.rows + load->filtered == layout->row_cap) {
        notices_add(load->notices, SEVERITY_SERIOUS, "export_cut",
                    "has exactly %s rows, where exports of %s are cut by default, so tickets may "
                    "be missing; export shorter periods.",
                    number_count(layout->row_cap).text, layout->name);
    }
}

static bool has_summer_time(const Zone *zone, Span span) {
    return zone_period_at(zone, span.start).until < span.end + YEAR;
}

void load_add_notices(const Load *load) {
    tell_of_encoding(load);
    tell_of_layout(load);
    if (load->conventions.marks_summer && load->import.span.start <= load->import.span.end &&
        !has_summer_time(load->settings->zone, load->import.span)) {
        notices_add(load->notices, SEVERITY_WARNING, "zone_missing",
                    "its times are marked DST, so they are local, but they were read in %s; say "
                    "--tz ZONE.",
                    zone_name(load->settings->zone));
    }
    if (load->has_local_times && load->import.span.start <= load->import.span.end) {
        zone_hints_warn(&load->zone_hints, &load->columns, load->settings->zone,
                        load->import.span.start, load->notices);
    }
    if (load->filtered > 0) {
        const bool is_all = load->import.rows == 0;
        notices_add(load->notices, is_all ? SEVERITY_WARNING : SEVERITY_NOTE, "filtered",
                    "--only and --skip left out %s %s%s.", number_count(load->filtered).text,
                    text_plural(load->filtered, "row", "rows"),
                    is_all ? ", and kept none; check their values" : "");
    }
    if (load->import.rejected > 0) {
        notices_add(load->notices, SEVERITY_NOTE, "first_reject", "the first rejected row is %s.",
                    load->first_fault);
    }
}
