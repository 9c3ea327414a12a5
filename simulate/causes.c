#include "simulate/causes.h"

const CauseSpec CAUSES[CAUSE_COUNT] = {
    [CAUSE_POWER] = {"power", "fault", 1, 0.30, 2.5, 0.9},
    [CAUSE_HARDWARE] = {"hardware", "fault", 1, 0.14, 6, 1},
    [CAUSE_ANTENNA] = {"antenna", "fault", 1.0 / 3, 0.16, 7, 0.7},
    [CAUSE_SOFTWARE] = {"software", "fault", 1, 0.22, 0.1, 1},
    [CAUSE_WEATHER] = {"weather", "fault", 1, 0.08, 5, 1},
    [CAUSE_INTERFERENCE] = {"interference", "fault", 0.4, 0.10, 6, 0.7},
    [CAUSE_TRANSMISSION] = {"transmission", "fault", 1, 0, 0, 0.8},
    [CAUSE_UNREACHABLE] = {"unreachable", "fault", 1, 0, 0, 0},
    [CAUSE_DOOR] = {"door", "alarm", 0, 0, 0, 0.8},
    [CAUSE_TEMPERATURE] = {"temperature", "alarm", 0, 0, 0, 0.7},
    [CAUSE_UPGRADE] = {"upgrade", "planned", 1, 0, 0, 0},
    [CAUSE_SILENT] = {"silent", "fault", 1, 0, 0, 0.6},
};
