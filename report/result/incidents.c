#include "report/result/incidents.h"

static void clear_incident(gpointer data) {
    Incident *incident = data;
    g_ptr_array_unref(incident->sites);
    g_free(incident->lost);
}

IncidentList incident_list_new(void) {
    const IncidentList list = {g_array_new(FALSE, FALSE, sizeof(Incident)), 0};
    g_array_set_clear_func(list.costliest, clear_incident);
    return list;
}

LastDay last_day_new(void) {
    return (LastDay){.incidents = incident_list_new(),
                     .down = g_array_new(FALSE, FALSE, sizeof(DownSite)),
                     .at_risk = g_ptr_array_new()};
}

void last_day_clear(LastDay *day) {
    g_array_unref(day->incidents.costliest);
    g_array_unref(day->down);
    g_ptr_array_unref(day->at_risk);
}
