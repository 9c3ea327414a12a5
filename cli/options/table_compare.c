#include "cli/options/options.h"

const OptionSpec COMPARE_OPTIONS[] = {
    {"at", "TIME", VALUE_TEXT, false, FOR_COMPARISON, "When the change was made."},
    {"site", "NAME", VALUE_TEXT, true, FOR_COMPARISON, "A site that was changed."},
    {"group", "COLUMN=VALUE", VALUE_TEXT, true, FOR_COMPARISON,
     "A group of the site list that was changed, as in region=North."},
    {"length", "DURATION", VALUE_TEXT, false, FOR_COMPARISON,
     "Of each period: at least the time by which the sites were picked. Default: as many whole "
     "days as the tickets allow."},
    {"json", "", VALUE_FLAG, false, FOR_COMPARE, "Print JSON, in full precision."},
    {0},
};
