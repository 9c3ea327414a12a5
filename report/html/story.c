#include "report/wording/story.h"
#include "core/text.h"
#include "report/html/parts.h"
#include "report/wording/wording.h"

static void add_toll(GString *out, const Result *result, const char *name, const char *remark,
                     Toll toll) {
    html_add(out, "<td>%c%s<small>%s</small></td>", g_ascii_toupper(name[0]), name + 1, remark);
    html_number_cell(out, phrase_hours(toll.hours).text);
    if (result_lead(result) != NULL) {
        html_owned_cell(out, wording_cost(result, toll.cost));
    }
    html_raw(out, "</tr>\n");
}

void part_toll(GString *out, const Result *result) {
    html_raw(out, "<div class=\"card\" id=\"toll\"><h3>How the loss adds up</h3>\n");
    html_table_begin(out, "",
                     result_lead(result) != NULL ? "Outages|#Downtime|#Lost" : "Outages|#Downtime");
    for (TollPart part = 0; part < TOLL_COUNT; part++) {
        if (story_knows(result, part)) {
            html_raw(out, "<tr>");
            add_toll(out, result, story_part(part),
                     story_counts(result, part) ? "which the availability counts" : "",
                     result->story.parts[part]);
        }
    }
    html_raw(out, "<tr class=\"sum\">");
    add_toll(out, result, "in all", "", result->story.whole);
    html_table_end(out);
    html_raw(out, "</div>\n");
}

static void add_advice(GString *out, const Result *result, const Trouble *trouble) {
    g_autofree char *name = story_trouble(trouble);
    g_autofree char *evidence = story_evidence(trouble);
    html_raw(out, "<tr><td class=\"name\"><b>");
    html_text(out, name);
    html_raw(out, "</b><small>");
    html_prose(out, evidence);
    html_raw(out, "</small></td>");
    html_owned_cell(out, wording_cost(result, trouble_toll(trouble).cost));
    html_owned_cell(out, story_saving(result, trouble));
    html_raw(out, "</tr>\n");
}

void part_advice(GString *out, const Result *result, guint first, guint end) {
    html_table_begin(out, "class=\"advice\"",
                     result_lead(result) != NULL
                         ? "Where to send somebody|#Lost|#Likely saving"
                         : "Where to send somebody|#Downtime|#Likely saving");
    for (guint i = first; i < MIN(end, result->story.advice_count); i++) {
        add_advice(out, result, &result->story.advice[i]);
    }
    html_table_end(out);
}
