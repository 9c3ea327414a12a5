#include "fit/input/omissions.h"

#include "core/number.h"
#include "core/text.h"
#include "db/readings.h"
#include "db/rejects.h"

/* A rejected row's time is unknown, so its file counts if it has data near the window. */
#define FILE_RELEVANCE (31 * DAY)

bool omissions_warn_of_files(Db *db, Span window, int64_t *rejected_rows, Notices *warnings,
                             GError **error) {
    const Instant since = window.start - FILE_RELEVANCE;
    if (!db_imports_warnings(db, since, warnings, error) || !db_rules_warn(db, warnings, error) ||
        !db_rejects_count(db, since, rejected_rows, error)) {
        return false;
    }
    const int64_t rejected = *rejected_rows;
    if (rejected > 0) {
        notices_add(warnings, SEVERITY_WARNING, "rejected_rows",
                    "%s bad %s left out; `outscore export rejects` says why.",
                    number_count(rejected).text, text_plural(rejected, "row was", "rows were"));
    }
    return true;
}

void omissions_warn_of_kinds(const Inventory *inventory, bool knows_outages, Notices *warnings) {
    if (!knows_outages) {
        notices_add(warnings, SEVERITY_SERIOUS, "no_tickets",
                    "No tickets are loaded, so availability and loss are unknown; add them with "
                    "--tickets%s.",
                    inventory->traffic_metrics > 0
                        ? ", or say --unticketed count if samples last an hour or less"
                        : "");
    } else if (inventory->imports.has_kind[KIND_TICKETS] && inventory->tickets.stored == 0) {
        notices_add(warnings, SEVERITY_SERIOUS, "empty_tickets",
                    "The ticket files hold no tickets%s, so every site counts as always up.",
                    inventory->tickets.row_starts->len > 0 ? " that count as outages" : "");
    }
    if (inventory->traffic_metrics == 0) {
        notices_add(warnings, SEVERITY_WARNING, "no_traffic",
                    "No traffic is loaded, so %s; add it with --traffic.",
                    inventory->metrics->len == 0 ? "there are no loss figures"
                                                 : "loss counts only the site list's users");
    }
    if (!inventory->imports.has_kind[KIND_SITES]) {
        notices_add(warnings, SEVERITY_WARNING, "no_site_list",
                    "There is no site list, so sites that never failed may be missing; add one "
                    "with --sites.");
    }
}
