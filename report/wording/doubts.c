#include "report/wording/doubts.h"

#include <string.h>

/* Each code has a space on either side. The last row takes all others. */
static const struct {
    const char *codes;
    const char *sentence;
} DOUBTS[] = {
    {" no_tickets ", "No tickets were loaded, so nothing is known of outages."},
    {" empty_tickets ", "The ticket files hold no outages, so every site counts as always up."},
    {" stale_fit ", "Newer files have arrived, and these figures leave them out."},
    {" file_refused ", "A file could not be read, so its data are missing from these figures."},
    {" source_quiet ", "A source of data has gone quiet, so the latest days may be incomplete."},
    {" window_not_covered tickets_silent stray_ticket ",
     "Part of the period has hardly any tickets, so the figures may be too good."},
    {" export_cut ids_shared ", "Some tickets seem to be missing, so the figures may be too good."},
    {" long_open_tickets stale_tickets ",
     "Much of the downtime comes from tickets that were never closed, and may not be real."},
    {" doubtful_outages ",
     "Some tickets that count as outages may not be, so the figures may be too bad."},
    {" open_planned_tickets paused_time ",
     "Planned work or paused monitoring takes up much time, and may hide outages."},
    {" unticketed_outages unticketed_in_part ",
     "Traffic shows much downtime for which nobody raised a ticket."},
    {" traffic_alone ",
     "There are no tickets, so only the outages that traffic shows are counted."},
    {" clock_offset zone_differs ",
     "The clocks of the files seem to differ, so outages may be put at the wrong hours."},
    {" depth_differs ", "Traffic shows that some outages took more or less of a site than is "
                        "counted, so the loss may be wrong."},
    {" sites_without_traffic ", "Traffic is unknown at sites that matter, so the loss is too low."},
    {" unlisted_sites traffic_only_sites sites_without_tickets out_of_service ",
     "The files disagree about which sites there are, so some may be missed or counted twice."},
    {" dates_only length_unknown ", "Many tickets lack exact times, so the downtime is rough."},
    {" looks_cumulative repeated_samples cells_and_totals traffic_from_other_time "
     "disturbed_traffic thin_profile ",
     "The traffic figures are doubtful, so the loss may be too high or too low."},
    {NULL, "A file may not have been read as it was meant, so the figures may mislead."},
};

static size_t place_of(const char *code) {
    g_autofree char *word = g_strconcat(" ", code, " ", NULL);
    size_t place = 0;
    while (DOUBTS[place].codes != NULL && strstr(DOUBTS[place].codes, word) == NULL) {
        place++;
    }
    return place;
}

GPtrArray *doubts_list(const Result *result) {
    bool is_due[G_N_ELEMENTS(DOUBTS)] = {false};
    for (guint i = 0; i < result->warnings->len; i++) {
        const Notice *warning = notices_at(result->warnings, i);
        is_due[place_of(warning->code)] |= warning->severity == SEVERITY_SERIOUS;
    }
    GPtrArray *sentences = g_ptr_array_new();
    for (size_t i = 0; i < G_N_ELEMENTS(DOUBTS); i++) {
        if (is_due[i]) {
            g_ptr_array_add(sentences, (gpointer)DOUBTS[i].sentence);
        }
    }
    return sentences;
}
