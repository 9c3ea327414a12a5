#include "report/json/insights.h"

#include "report/wording/story.h"
#include "report/wording/wording.h"

/* The workbook and `export outages` have more. */
enum { OUTAGES_IN_JSON = 100 };

json_t *json_of_time(const Result *result, Instant time) {
    return time == INSTANT_FOREVER ? json_null()
                                   : json_string(zone_format(result->zone, time, TIME_ISO).text);
}

json_t *json_by_metric(const Result *result, const double *values) {
    json_t *object = json_object();
    for (guint i = 0; i < result->metrics->len; i++) {
        json_put(&object, metrics_at(result->metrics, i)->name, json_of_number(values[i]));
    }
    return object;
}

static json_t *json_of_headline(const Result *result, const Headline *headline) {
    if (!headline_exists(headline)) {
        return json_null();
    }
    json_t *metrics = json_object();
    for (guint i = 0; i < result->metrics->len; i++) {
        json_put(&metrics, metrics_at(result->metrics, i)->name,
                 json_pack("{s:o,s:o}", "loss", json_of_number(headline->metrics[i].loss), "lost",
                           json_of_number(headline->metrics[i].lost)));
    }
    json_t *object = json_pack(
        "{s:o,s:o,s:I}", "from", json_of_time(result, headline->window.start), "to",
        json_of_time(result, headline->window.end), "failures", (json_int_t)headline->failures);
    json_put(&object, "downtime_hours", json_of_number(headline->downtime_hours));
    json_put(&object, "impaired_hours", json_of_number(headline->impaired_hours));
    json_put(&object, "availability", json_of_number(headline_availability(headline)));
    json_put(&object, "mtbf_hours", json_of_number(headline_mtbf(headline)));
    json_put(&object, "mttr_hours", json_of_number(headline_mttr(headline)));
    json_put(&object, "metrics", metrics);
    return object;
}

static json_t *json_of_major_days(const Result *result) {
    json_t *days = json_array();
    for (guint i = 0; i < result->calendar.days->len; i++) {
        const Day *day = calendar_day(&result->calendar, i);
        if (day->is_major) {
            json_push(&days,
                      json_pack("{s:o,s:I,s:o}", "from", json_of_time(result, day->span.start),
                                "failed_sites", (json_int_t)day->failed_sites, "downtime_hours",
                                json_of_number(day->begun.downtime_hours)));
        }
    }
    return days;
}

static json_t *json_of_outages(const Result *result, const OutageList *list) {
    json_t *outages = json_array();
    for (guint i = 0; i < MIN(list->outages->len, OUTAGES_IN_JSON); i++) {
        const ListedOutage *outage = outage_list_at(list, i);
        json_t *object = json_pack("{s:o}", "site", json_of_text(outage->site_name));
        json_put(&object, "start", json_of_time(result, outage->span.start));
        json_put(&object, "end", json_of_time(result, outage->span.end));
        json_put(&object, "downtime_hours", json_of_number(outage->downtime_hours));
        json_put(&object, "impaired_hours", json_of_number(outage->impaired_hours));
        json_put(&object, "lost", json_by_metric(result, outage->lost));
        json_put(&object, "cause", json_of_text(outage->text.cause));
        json_put(&object, "ticket_ids", json_of_text(outage->text.ticket_ids));
        json_push(&outages, object);
    }
    return outages;
}

static json_t *json_of_improvements(const Result *result) {
    json_t *ranked = json_array();
    for (guint i = 0; i < result->improvements->len; i++) {
        const Improvement *improvement = &g_array_index(result->improvements, Improvement, i);
        json_t *object = json_pack("{s:s,s:o}", "action", ACTION_NAMES[improvement->action], "name",
                                   json_of_text(improvement->name));
        json_put(&object, "loss_saved", json_by_metric(result, improvement->saved));
        json_put(&object, "downtime_saved", json_of_number(improvement->downtime_saved));
        json_put(&object, "money_saved", json_of_number(result_money(result, improvement->saved)));
        json_push(&ranked, object);
    }
    return json_pack("{s:s,s:o}", "assumptions", wording_savings_assumptions(result), "ranked",
                     ranked);
}

json_t *json_of_toll(const Result *result, Toll toll) {
    return json_pack("{s:o,s:o}", "downtime_hours", json_of_number(toll.hours), "lost",
                     json_of_number(result_lead(result) != NULL ? toll.cost : NAN));
}

static json_t *json_of_parts(const Result *result) {
    static const char *const KEYS[TOLL_COUNT] = {"ticketed", "cut_off", "traffic_only"};
    if (!result_is_scored(result)) {
        return json_null();
    }
    json_t *parts = json_object();
    for (TollPart part = 0; part < TOLL_COUNT; part++) {
        json_t *toll = json_null();
        if (story_knows(result, part)) {
            toll = json_of_toll(result, result->story.parts[part]);
            json_put(&toll, "counted", json_boolean(story_counts(result, part)));
        }
        json_put(&parts, KEYS[part], toll);
    }
    json_put(&parts, "total", json_of_toll(result, result->story.whole));
    return parts;
}

static json_t *json_of_advice(const Result *result) {
    json_t *advice = json_array();
    for (guint i = 0; i < result->story.advice_count; i++) {
        const Trouble *trouble = &result->story.advice[i];
        const Interval range = trouble->saving.interval;
        g_autofree char *evidence = story_evidence(trouble);
        json_t *object =
            json_pack("{s:o,s:o,s:s,s:I,s:I}", "site", json_of_text(trouble->site->fit->name),
                      "cause", json_of_text(trouble->cause), "evidence", evidence, "failures",
                      (json_int_t)trouble->failures, "repeats", (json_int_t)trouble->repeats);
        json_put(&object, "usual_failures", json_of_number(trouble->usual_failures));
        json_put(&object, "own", json_of_toll(result, trouble->own));
        json_put(&object, "behind", json_of_toll(result, trouble->behind));
        json_put(&object, "saving", json_of_number(trouble->saving.value));
        json_put(&object, "saving_range", json_of_interval(range.low, range.high));
        json_push(&advice, object);
    }
    return advice;
}

json_t *json_of_insights(const Result *result) {
    json_t *object = json_object();
    json_put(&object, "previous", json_of_headline(result, &result->previous));
    json_put(&object, "major_days", json_of_major_days(result));
    json_put(&object, "without_major_days", json_of_headline(result, &result->without_major_days));
    json_put(&object, "loss_parts", json_of_parts(result));
    json_put(&object, "advice", json_of_advice(result));
    json_put(&object, "improvements", json_of_improvements(result));
    json_put(&object, "costliest_outages", json_of_outages(result, &result->costliest));
    json_put(&object, "open_outages", json_of_outages(result, &result->open));
    return object;
}
