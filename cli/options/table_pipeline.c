#include "cli/options/options.h"

#define IN_FIT (FOR_FIT | FOR_CONFIG)
#define IN_REPORT (FOR_REPORT | FOR_CONFIG)
#define IN_ALL_STAGES                                                                              \
    (FOR_INGEST | FOR_FIT | FOR_REPORT | FOR_EXPORT | FOR_UPKEEP | FOR_STATUS | FOR_COMPARE)

const OptionSpec PIPELINE_OPTIONS[] = {
    {"config", "FILE", VALUE_PATH, false, IN_ALL_STAGES,
     "Read options from FILE, not from DIR/outscore.ini."},
    {"db", "FILE", VALUE_PATH, false, IN_ALL_STAGES | FOR_CONFIG,
     "The database. Default: outscore.db."},
    {"out", "DIR", VALUE_PATH, false, FOR_REPORT | FOR_CONFIG,
     "The report's folder. Default: outscore-report."},
    {"from", "TIME", VALUE_TEXT, false, IN_FIT,
     "Start of the window. Default: the first ticket's day."},
    {"to", "TIME", VALUE_TEXT, false, IN_FIT,
     "End of the window, not included. Default: the end of the last ticket's day."},
    {"period", "PERIOD", VALUE_TEXT, false, IN_FIT,
     "The window by name: 2025-03, 2025-Q1, yesterday, last-month, last-30d."},
    {"tz", "ZONE", VALUE_TEXT, false, IN_SOURCE | FOR_FIT | FOR_EXPORT | FOR_STATUS | FOR_COMPARE,
     "IANA zone of times with no offset, and of the report's days. Default: UTC; after "
     "ingest, the zone that it used."},
    {"merge-gap", "DURATION", VALUE_TEXT, false, IN_FIT,
     "Outages of a site at most this far apart are one failure. Default: 1min."},
    {"horizon", "DURATION", VALUE_TEXT, false, IN_FIT, "Length of the forecast. Default: 30d."},
    {"link-cause", "VALUE", VALUE_TEXT, true, IN_FIT,
     "A cause that blames a link. Where links have failure rates, its tickets are not the site's "
     "own. Default: those with the word link, backhaul, transmission, fibre or microwave."},
    {"unticketed", "list|count", VALUE_TEXT, false, IN_FIT,
     "Whether outages that only traffic shows are just listed, or count too. Default: list."},
    {"target", "PERCENT", VALUE_TEXT, false, IN_REPORT,
     "Availability target of the network and of each site. A column `target` in the site list sets "
     "a site's own."},
    {"fail-below-target", "", VALUE_FLAG, false, IN_REPORT,
     "Exit with 3 if the network or any site missed its target."},
    {"service-hours", "HOURS", VALUE_TEXT, true, IN_REPORT,
     "When the target holds, as in 'Mon-Fri 08:00-18:00'. A column `service_hours` in the site "
     "list sets a site's own. Default: always."},
    {"holiday", "DATE", VALUE_TEXT, true, IN_REPORT, "A day with no service hours."},
    {"min-outage", "DURATION", VALUE_TEXT, false, IN_REPORT,
     "Shorter outages don't count against the target."},
    {"title", "TEXT", VALUE_TEXT, false, IN_REPORT, "The report's title."},
    {"price", "METRIC=AMOUNT", VALUE_TEXT, true, IN_REPORT,
     "What a unit lost is worth: a GB for a volume in GB, a user-hour for users."},
    {"currency", "TEXT", VALUE_TEXT, false, IN_REPORT, "The unit of the prices, such as EUR."},
    {"reload", "", VALUE_FLAG, false, FOR_INGEST | FOR_CONFIG,
     "Read files again even if they have not changed since they were loaded."},
    {"wait", "DURATION", VALUE_TEXT, false, IN_ALL_STAGES | FOR_CONFIG,
     "How long to wait for another run to let go of the database. Default: 30s."},
    {"journal", "KIND", VALUE_TEXT, false, FOR_INGEST | FOR_CONFIG,
     "wal lets others read during a run; rollback suits a database that other hosts open. The "
     "database remembers it. Default: auto, which is rollback on a network file system."},
    {"quiet", "", VALUE_FLAG, false, FOR_INGEST | FOR_FIT | FOR_REPORT | FOR_UPKEEP | FOR_CONFIG,
     "Print only warnings and errors."},
    {"last", "COUNT", VALUE_TEXT, false, FOR_STATUS, "How many imports to list. Default: 15."},
    {"threads", "COUNT", VALUE_TEXT, false, FOR_INGEST | FOR_FIT | FOR_REPORT | FOR_CONFIG,
     "Results are the same for any count. Default: one for each core, up to 8."},

    {"out", "DIR", VALUE_PATH, false, FOR_SIMULATE, "Where to write. Default: outscore-sample."},
    {"sites", "COUNT", VALUE_TEXT, false, FOR_SIMULATE, "How many sites. Default: 40."},
    {"from", "DATE", VALUE_TEXT, false, FOR_SIMULATE, "The first day. Default: 2025-01-06."},
    {"days", "COUNT", VALUE_TEXT, false, FOR_SIMULATE, "How many days. Default: 84."},
    {"tz", "ZONE", VALUE_TEXT, false, FOR_SIMULATE, "IANA zone of the times. Default: UTC."},
    {"mtbf", "DURATION", VALUE_TEXT, false, FOR_SIMULATE,
     "Mean up-time between a site's failures, over all sites. Default: 200h."},
    {"mttr", "DURATION", VALUE_TEXT, false, FOR_SIMULATE,
     "Mean repair time, over all failures. Default: 2.5h."},
    {"seed", "NUMBER", VALUE_TEXT, false, FOR_SIMULATE,
     "The same seed gives the same files. Default: 1."},
    {0},
};
