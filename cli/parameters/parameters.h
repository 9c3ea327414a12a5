/* The one place where a model's parameters are found. For a named component the order is:
 * --component, its row of --components, what was fitted under that name, and then the order for no
 * name: the typed option, the row that --like names, and the fitted subject. Where every name has
 * parameters of its own, a typed option can only be meant to replace the fitted ones, and does. */
#pragma once

#include "cli/parameters/given.h"
#include "core/figures.h"
#include "core/metric.h"
#include "core/notice.h"
#include "model/stress/rate.h"

#include <math.h>

typedef enum {
    PARAMETER_MTBF,
    PARAMETER_MTTR,
    PARAMETER_MEAN,
    PARAMETER_BASE_RATE,
    PARAMETER_ARRIVALS,
    PARAMETER_SERVICE,
    PARAMETER_STRESS,
    PARAMETER_FULL_SHARE,
    PARAMETER_OWN_MTBF, /* these two take the place of the first two, but in loss */
    PARAMETER_OWN_MTTR,
    PARAMETER_COUNT
} Parameter;

/* From a value to the two ends of its 95% interval, as logarithms of factors. */
typedef struct {
    double down;
    double up;
} Reach;

static inline double reach_mean(Reach reach) {
    return (reach.down + reach.up) / 2;
}

/* Of two independent errors together. */
static inline Reach reach_both(Reach a, Reach b) {
    return (Reach){hypot(a.down, b.down), hypot(a.up, b.up)};
}

/* About a fitted value. A model that reads the value marks it used, and gets it times e^shift. */
typedef struct {
    Reach own;
    double shift;
    bool is_used;
} Doubt;

enum { FITTED_DOUBTS = PARAMETER_MTTR + 1 };

/* What is known of a site or a group from its data. A figure that is not known is NaN. */
typedef struct {
    double mtbf_hours;
    double mttr_hours;
    double mean;
    double mean_depth;
    double full_share; /* of its downtime, with the whole site down */
    bool has_closed;
    const WeekProfile *profile; /* if not NULL, its hazard is base + slope x profile */
    double base;
    double slope;
    Doubt *doubts[FITTED_DOUBTS]; /* of its MTBF and its MTTR; may be NULL */
} Fitted;

/* Any pointer may be NULL. */
typedef struct {
    const Fitted *subject; /* stands in for options that are not typed */
    GHashTable *by_name;   /* from text_key of a name to its Fitted */
    const char *subject_phrase;
    /* No subject was chosen. Such a one stands in for components only if none is a site, since a
     * name that is missing among sites is a slip; and never if the names must be known. */
    bool is_default;
    bool needs_known_names;
    const Fitted *lone; /* the one site that a design of several devices would stand in for */
    const char *lone_phrase;
    const Metric *metric; /* of the means */
} Fits;

typedef struct Parameters Parameters;

/* The options and the fits must outlive it. */
MUST_CHECK Parameters *parameters_new(const Options *options, Fits fits, bool takes_own,
                                      GError **error);
void parameters_free(Parameters *parameters);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Parameters, parameters_free)

/* What to look for. `option` gives it when typed; `name` is a component's, or NULL. */
typedef struct {
    Parameter parameter;
    const char *option;
    const char *name;
    const char *like; /* an option to try before --like, or NULL */
} Wanted;

/* An MTBF, MTTR or mean; it is an error if there is none. An MTBF of `none` is infinite, but only
 * for a named component. A fitted value sets `depth`, unless that is NULL: a site's outages stay as
 * partial as they are when the other of its MTBF and MTTR is typed. */
MUST_CHECK bool parameters_number(Parameters *parameters, Wanted wanted, double *value,
                                  double *depth, GError **error);

/* The MTBF that is wanted and its MTTR, as those of full outages that lose as much. */
MUST_CHECK bool parameters_repairable(Parameters *parameters, Wanted wanted,
                                      const char *mttr_option, double *mtbf, double *mttr,
                                      GError **error);

/* The share of a component's downtime in which it passes nothing on; 1 unless it is known. */
MUST_CHECK bool parameters_full_share(Parameters *parameters, const char *name, double *share,
                                      GError **error);

/* The text of one that the caller parses; it is NULL if there is none. */
Given parameters_text(Parameters *parameters, Wanted wanted);

/* A device's base rate: as text to parse if it has that, or else as a new rate from its weekly
 * profile or its MTBF. It is an error if there is none. */
MUST_CHECK bool parameters_base_rate(Parameters *parameters, const char *name, Given *text,
                                     Rate **rate, GError **error);

/* Whether the name has parameters of its own. */
bool parameters_know(const Parameters *parameters, const char *name);

/* Whether the name is a site of the fit that is no longer in service. */
bool parameters_has_closed(const Parameters *parameters, const char *name);

/* Whether any that was looked up came from a fit. */
bool parameters_are_fitted(const Parameters *parameters);

/* Notes that the model has a component of this name. Call it for all before looking up any. */
void parameters_mention(Parameters *parameters, const char *name);

/* Fails if a name has taken the default subject's parameters, but may not. */
MUST_CHECK bool parameters_check_names(const Parameters *parameters, GError **error);

/* Warns of what was given but never asked for, which is often a misspelling, and tells
 * where fitted parameters came from. */
void parameters_warn_unused(const Parameters *parameters, Notices *notices);
