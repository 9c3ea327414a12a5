#include "ingest/layout/known_systems.h"

#include "core/text.h"

#include <string.h>

/* From vendors' documentation; not checked against live systems. The first that fits is taken. */
static const Layout LAYOUTS[] = {
    {"ServiceNow outages", KIND_TICKETS,
     .signature = {"cmdbci|configurationitem", "type", "begin", "end"},
     .roles = {[ROLE_SITE] = "site|cmdbci|configurationitem",
               [ROLE_START] = "begin",
               [ROLE_END] = "end",
               [ROLE_ID] = "number|outagenumber"},
     .row_cap = 10000},
    {"ServiceNow incidents", KIND_TICKETS,
     .signature = {"number", "openedat|opened", "resolvedat|resolved|closedat|closed"},
     .roles = {[ROLE_SITE] = "site|location|cmdbci|configurationitem",
               [ROLE_START] = "outagestart|openedat|opened",
               [ROLE_END] = "outageend|resolvedat|resolved",
               [ROLE_ID] = "number",
               [ROLE_SEVERITY] = "priority"},
     .row_cap = 10000, .holds_other_faults = true},
    {"Jira", KIND_TICKETS, .signature = {"summary", "issuekey", "created"},
     .roles =
         {[ROLE_ID] = "issuekey", [ROLE_END] = "outageend|resolved", [ROLE_TYPE] = "issuetype"},
     .row_cap = 1000, .holds_other_faults = true},
    {"Remedy", KIND_TICKETS,
     .signature = {"incidentid|incidentnumber", "reporteddate", "lastresolveddate"},
     .roles = {[ROLE_ID] = "incidentid|incidentnumber", [ROLE_SEVERITY] = "priority"},
     .holds_other_faults = true},
    {"Zabbix problems", KIND_TICKETS, .signature = {"time", "recoverytime", "host"},
     .roles = {[ROLE_START] = "time", [ROLE_END] = "recoverytime", [ROLE_CAUSE] = "problem"},
     .holds_other_faults = true},
    {"LibreNMS outages", KIND_TICKETS, .signature = {"devicehostname", "start", "end"},
     .roles = {[ROLE_SITE] = "devicehostname"}},
    {"Huawei alarms", KIND_TICKETS,
     .signature = {"alarmsource", "occurredon|firstoccurred", "clearedon"},
     .roles = {[ROLE_SITE] = "alarmsource",
               [ROLE_START] = "occurredon|firstoccurred",
               [ROLE_END] = "clearedon",
               [ROLE_STATUS] = "clearancestatus",
               [ROLE_CAUSE] = "name|alarmname"},
     .holds_other_faults = true},
    {"Huawei KPIs", KIND_TRAFFIC,
     .signature = {"starttime", "enodebname|gnodebname|nodebname|nename"},
     .roles = {[ROLE_TIME] = "starttime",
               [ROLE_SITE] = "enodebname|gnodebname|nodebname|nename",
               [ROLE_CELL] = "cellname"},
     .ignored = "integrity"},
    {"Nokia KPIs", KIND_TRAFFIC, .signature = {"periodstarttime", "wbtsname|lnbtsname|nrbtsname"},
     .roles = {[ROLE_TIME] = "periodstarttime",
               [ROLE_SITE] = "wbtsname|lnbtsname|nrbtsname",
               [ROLE_CELL] = "wcelname|lncelname|nrcelname"},
     .ignored = "period_duration"},
    {"Grafana series", KIND_TRAFFIC, .signature = {"series", "time", "value"},
     .roles = {[ROLE_SITE] = "series"}},
    {"PRTG", KIND_TRAFFIC, .signature = {"datetime", "coverage"},
     .roles = {[ROLE_TIME] = "datetime"},
     .ignored = "date_time_raw|coverage|coverage_raw|downtime|downtime_raw"},
};

static bool fits(const Layout *layout, const GPtrArray *words) {
    for (size_t k = 0; k < LONGEST_SIGNATURE && layout->signature[k] != NULL; k++) {
        bool is_there = false;
        for (guint i = 0; !is_there && i < words->len; i++) {
            is_there = text_is_one_of(g_ptr_array_index(words, i), layout->signature[k]);
        }
        if (!is_there) {
            return false;
        }
    }
    return true;
}

const Layout *layout_recognise(const Row *header, RecordKind kind) {
    g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < header->count; i++) {
        g_ptr_array_add(words, role_header_word(header->cells[i]));
    }
    for (size_t i = 0; i < G_N_ELEMENTS(LAYOUTS); i++) {
        if (LAYOUTS[i].kind == kind && fits(&LAYOUTS[i], words)) {
            return &LAYOUTS[i];
        }
    }
    return NULL;
}

static int layout_rank(const Layout *layout, Role role, const char *header) {
    if (layout == NULL || layout->roles[role] == NULL) {
        return ROLE_NO_MATCH;
    }
    g_autofree char *word = role_header_word(header);
    const int place = text_place_among(word, layout->roles[role]);
    return place >= 0 ? place : ROLE_NO_MATCH;
}

bool layout_ignores(const Layout *layout, const char *header) {
    if (layout == NULL || layout->ignored == NULL) {
        return false;
    }
    g_autofree char *slug = text_slug(header);
    return text_is_one_of(slug, layout->ignored);
}

/* Lists give their best header first. */
#define POINTS_PER_PLACE 0.015

enum { LONGEST_HEADER = 200 };

double header_points(const Layout *layout, RecordKind kind, Role role, const char *header) {
    if (!role_belongs_to(role, kind) || header[0] == '\0' || g_ascii_isdigit(header[0]) ||
        strlen(header) > LONGEST_HEADER || layout_ignores(layout, header)) {
        return 0;
    }
    const int usual = role_match(role, header);
    const int in_layout = layout_rank(layout, role, header);
    if (usual == 0) {
        return OWN_NAME_POINTS;
    }
    if (in_layout != ROLE_NO_MATCH) {
        return LAYOUT_POINTS + 0.5 - POINTS_PER_PLACE * in_layout;
    }
    return usual != ROLE_NO_MATCH ? USUAL_NAME_POINTS + 1 - POINTS_PER_PLACE * usual : 0;
}
