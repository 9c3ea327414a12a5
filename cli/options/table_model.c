#include "cli/options/options.h"

#define WITH_CURVES (FOR_BLOCKS | FOR_REDUNDANCY | FOR_STRESS | FOR_SURVIVABILITY)
#define WITH_NAMES (FOR_BLOCKS | FOR_NETWORK)
#define WITH_ONE_KIND (FOR_LOSS | FOR_REDUNDANCY | FOR_STRESS)
#define ANY_MODEL (WITH_ONE_KIND | WITH_NAMES | FOR_SURVIVABILITY)

const OptionSpec MODEL_OPTIONS[] = {
    {"mtbf", "DURATION", VALUE_TEXT, false, FOR_LOSS, "Mean up-time between failures."},
    {"mttr", "DURATION", VALUE_TEXT, false, FOR_LOSS, "Mean time to repair."},
    {"mean", "NUMBER", VALUE_TEXT, false, FOR_LOSS,
     "What a site serves on average, such as GB an hour or users."},
    {"count", "COUNT", VALUE_TEXT, false, FOR_LOSS, "How many like sites. Default: 1."},

    {"system", "EXPR", VALUE_TEXT, false, FOR_BLOCKS | FOR_STRESS,
     "A name, series(...), parallel(...) or kofn(K, ...). 40*X is forty independent copies of X; a "
     "name written twice is one component. At most 10,000 components."},
    {"paths", "SETS", VALUE_TEXT, false, FOR_BLOCKS | FOR_STRESS,
     "The system as path sets, as in 'a,b;a,c': it works when all of any one set do."},
    {"max-sets", "COUNT", VALUE_TEXT, false, FOR_BLOCKS,
     "List at most this many path sets and cut sets, the smallest first. Default: 1000."},

    {"links", "FILE", VALUE_PATH, false, FOR_NETWORK,
     "CSV with the columns from and to, and mtbf and mttr for links that can fail. Default: the "
     "links of --db."},
    {"gateway", "NAME", VALUE_TEXT, true, FOR_NETWORK,
     "A site that leads to the outside. Default: the gateways of --db, with its links."},
    {"budget", "STEPS", VALUE_TEXT, false, FOR_NETWORK,
     "The work allowed for one mesh's exact answer, past which it is estimated. Default: "
     "50000000, a few seconds."},
    {"samples", "COUNT", VALUE_TEXT, false, FOR_NETWORK,
     "Draws for an estimate. Default: 1,000 to 1,000,000, by the size of the meshes."},
    {"seed", "SEED", VALUE_TEXT, false, FOR_NETWORK,
     "The same seed gives the same estimate. Default: 1."},

    {"n", "COUNT", VALUE_TEXT, false, FOR_REDUNDANCY, "How many devices there are."},
    {"k", "COUNT", VALUE_TEXT, false, FOR_REDUNDANCY,
     "How many must be down for the system to fail. At most n, and 1,000."},
    {"links", "FILE", VALUE_PATH, false, FOR_REDUNDANCY,
     "Take n, unless typed, as the number of links, and k as their edge connectivity."},
    {"mttf", "DURATION", VALUE_TEXT, false, FOR_REDUNDANCY, "A device's mean time to failure."},
    {"mttr", "DURATION|none", VALUE_TEXT, false, FOR_REDUNDANCY,
     "Mean time for a crew to repair a device."},
    {"crews", "COUNT", VALUE_TEXT, false, FOR_REDUNDANCY,
     "How many devices can be under repair at once. Default: 1."},
    {"mttr-ratio", "NUMBER", VALUE_TEXT, false, FOR_REDUNDANCY, "The MTTR as a share of the MTTF."},
    {"require-reliability", "P", VALUE_TEXT, false, FOR_REDUNDANCY,
     "Find the MTTF that gives this reliability, such as 0.99, at the latest --time."},
    {"require-unavailability", "P", VALUE_TEXT, false, FOR_REDUNDANCY,
     "Find the MTTF that gives this long-run unavailability, such as 0.001."},

    {"base-rate", "RATE|FILE", VALUE_TEXT, false, FOR_STRESS,
     "Failures an hour with no load. A file has the columns time and rate; each rate holds until "
     "the next row's time."},
    {"arrivals", "RATE|FILE", VALUE_TEXT, false, FOR_STRESS, "Each device's own jobs an hour."},
    {"shared-arrivals", "RATE|FILE", VALUE_TEXT, false, FOR_STRESS,
     "Jobs an hour that reach every device at once."},
    {"rate-period", "DURATION", VALUE_TEXT, false, FOR_STRESS,
     "Rate files repeat after this long. Default: their last rate holds."},
    {"service", "LAW", VALUE_TEXT, false, FOR_STRESS,
     "How long a job lasts: exp:MEAN, fixed:DURATION, lognormal:MEAN,SD (both of the time itself), "
     "or sample:FILE with a column service."},
    {"stress", "H:P,...", VALUE_TEXT, false, FOR_STRESS,
     "A job adds the hazard H an hour with probability P. The P sum to 1."},

    {"primary", "COUNT", VALUE_TEXT, false, FOR_SURVIVABILITY,
     "Access points in the first tier, which the disaster takes down. At most 1,000."},
    {"secondary", "COUNT", VALUE_TEXT, false, FOR_SURVIVABILITY,
     "Access points in the second tier. At most 1,000."},
    {"need", "COUNT", VALUE_TEXT, false, FOR_SURVIVABILITY, "How many must work, in all."},
    {"mttf1", "DURATION", VALUE_TEXT, false, FOR_SURVIVABILITY, "A first-tier point's MTTF."},
    {"mttr1", "DURATION", VALUE_TEXT, false, FOR_SURVIVABILITY, "A first-tier point's MTTR."},
    {"mttf2", "DURATION", VALUE_TEXT, false, FOR_SURVIVABILITY, "A second-tier point's MTTF."},
    {"mttr2", "DURATION", VALUE_TEXT, false, FOR_SURVIVABILITY, "A second-tier point's MTTR."},
    {"recovery", "DURATION", VALUE_TEXT, false, FOR_SURVIVABILITY,
     "Mean time to bring the whole first tier back."},
    {"recovery-stages", "COUNT", VALUE_TEXT, false, FOR_SURVIVABILITY,
     "The recovery takes this many like stages, so that it varies less (Erlang's law). At most "
     "100. Default: 1."},
    {"start", "steady|all-up", VALUE_TEXT, false, FOR_SURVIVABILITY,
     "The second tier's state at the disaster. Default: steady."},
    {"method", "exact|product", VALUE_TEXT, false, FOR_SURVIVABILITY,
     "The product form keeps the second tier in its steady state. Default: exact."},

    {"component", "NAME=MTBF/MTTR", VALUE_TEXT, true, WITH_NAMES,
     "A component's or site's parameters; NAME=none never fails. It wins over --components."},
    {"components", "FILE", VALUE_PATH, false,
     WITH_NAMES | FOR_LOSS | FOR_REDUNDANCY | FOR_SURVIVABILITY,
     "CSV with the columns name, mtbf and mttr, such as parameters.csv."},
    {"components", "FILE", VALUE_PATH, false, FOR_STRESS,
     "Unlike devices: CSV with name, and any of base_rate (or mtbf), arrivals, service and stress. "
     "The options above fill in what a device's row leaves out."},
    {"mtbf", "DURATION", VALUE_TEXT, false, WITH_NAMES,
     "For those with no parameters by name; if there are none, for every site of --db."},
    {"mttr", "DURATION", VALUE_TEXT, false, WITH_NAMES, "The same."},
    {"like", "NAME", VALUE_TEXT, false, ANY_MODEL,
     "Take parameters that are not typed from this row of --components, or site of --db."},
    {"like2", "NAME", VALUE_TEXT, false, FOR_SURVIVABILITY,
     "Another row or site for the second tier."},

    {"db", "FILE", VALUE_PATH, false, FOR_MODEL_OUTPUT,
     "Take parameters that are not typed from this database's last fit: each site's by its name, "
     "and else those of the network's mean site."},
    {"site", "NAME", VALUE_TEXT, false, ANY_MODEL,
     "With --db: this site, not the network's mean one."},
    {"group", "COLUMN=VALUE", VALUE_TEXT, false, ANY_MODEL,
     "With --db: the mean site of this group, as in region=North."},
    {"metric", "NAME", VALUE_TEXT, false, WITH_ONE_KIND | WITH_NAMES,
     "With --db: the metric of the loss, or of the load. Default: the report's lead metric."},
    {"no-intervals", "", VALUE_FLAG, false, ANY_MODEL,
     "With --db: leave out the intervals, which take up to 36 more evaluations."},

    {"sweep", "NAME=VALUES", VALUE_TEXT, true, ANY_MODEL,
     "Answer for each value of a numeric option: A,B,C, the whole numbers A..B, or A..B/N for N "
     "even steps. Twice gives a grid, with a line in the chart for each value of the second. At "
     "most 1,000 points."},
    {"show", "KEY", VALUE_TEXT, false, ANY_MODEL,
     "The result that a sweep charts, by its key in JSON."},

    {"time", "DURATION", VALUE_TEXT, true, WITH_CURVES, "A time at which to give the curves."},
    {"until", "DURATION", VALUE_TEXT, false, WITH_CURVES,
     "Also give the curves at even steps from 0 to this time."},
    {"steps", "COUNT", VALUE_TEXT, false, WITH_CURVES, "How many such steps. Default: 20."},

    {"json", "", VALUE_FLAG, false, FOR_MODEL_OUTPUT, "Print JSON, in full precision."},
    {"csv", "", VALUE_FLAG, false, FOR_MODEL_OUTPUT,
     "Print CSV: the curves, or for a model with none its table or figures."},
    {"plot", "FILE.svg", VALUE_PATH, false, FOR_MODEL_OUTPUT, "Also draw a chart."},
    {0},
};
