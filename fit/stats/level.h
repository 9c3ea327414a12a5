/* Where a drifting series stands now, as a multiple of what was expected of it, and how far it may
 * move within a horizon. docs/forecast.md has the formulas. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double expected;
    double amount;  /* the sum of the sizes of the events that began in it */
    double squares; /* and of their squares */
} Bin;

typedef struct {
    const Bin *bins; /* the oldest first */
    size_t count;
    double horizon; /* in bins, like the next */
    double half_life;
} BinSeries;

/* What holds as far as the series itself can't show otherwise. */
typedef struct {
    bool can_rescale; /* by its whole record; else that is already in what was expected */
    double own_share; /* the least weight of that record */
    bool can_trend;
    double trend;
    double least_burst;
    double drift;
} LevelPrior;

typedef struct {
    double level; /* with the trend in it */
    double trend; /* the recent level over that of the whole series */
    double burst; /* the variance of a sum over its mean */
    double doubt; /* the level's relative variance; infinite with no event */
    double drift; /* the relative error that forecasts have beyond chance and doubt */
} Level;

Level level_estimate(BinSeries series, LevelPrior prior);

/* Of a sum that is expected to reach `mean` at that level. */
static inline double level_variance(Level level, double mean) {
    return mean * (level.burst + mean * (level.doubt + level.drift * level.drift));
}
