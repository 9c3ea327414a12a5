#include "fit/contract_store.h"

#include "db/contract.h"
#include "fit/outages/excuses.h"

bool contract_store_site(Db *db, SiteId site, const History *history, Span window, GError **error) {
    const Exposure *exposure = &history->exposure;
    g_autoptr(SpanSet) unexposed = g_array_copy(exposure->excluded);
    span_set_add(unexposed, (Span){window.start, exposure->observed.start});
    span_set_add(unexposed, (Span){exposure->observed.end, window.end});
    span_set_normalise(unexposed);
    bool ok = db_unexposed_write(db, site, unexposed, window, error);
    for (guint i = 0; ok && i < history->outages->len; i++) {
        const Outage *outage = &g_array_index(history->outages, Outage, i);
        g_autoptr(GArray) pieces = excuses_divide(history, outage);
        ok = pieces == NULL || db_contract_downtime_write(db, outage->span.start, pieces, error);
    }
    return ok;
}
