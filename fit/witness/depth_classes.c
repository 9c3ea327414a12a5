#include "fit/witness/depth_classes.h"

#include <gsl/gsl_cdf.h>

/* Half the width of the widest interval that still tells something. */
#define WIDEST_MARGIN 0.25

enum { FEWEST_READINGS = 3 };

static void free_class(gpointer data) {
    DepthClass *class = data;
    g_free(class->around);
    g_clear_pointer(&class->readings, g_ptr_array_unref);
    g_free(class);
}

static DepthClass *add_class(DepthClasses *classes, ScopeKind kind, const char *label) {
    DepthClass *class = g_new(DepthClass, 1);
    *class = (DepthClass){.measured = {kind, label, .depth = PREDICTION_UNKNOWN},
                          .readings = g_ptr_array_new()};
    g_ptr_array_add(classes->all, class);
    return class;
}

DepthClasses depth_classes_new(void) {
    DepthClasses classes = {g_ptr_array_new_with_free_func(free_class),
                            {g_hash_table_new(NULL, NULL), g_hash_table_new(NULL, NULL)}};
    (void)add_class(&classes, SCOPE_NETWORK, "");
    return classes;
}

void depth_classes_clear(DepthClasses *classes) {
    g_clear_pointer(&classes->all, g_ptr_array_unref);
    for (int kind = 0; kind < LABEL_KINDS; kind++) {
        g_clear_pointer(&classes->by_label[kind], g_hash_table_unref);
    }
}

DepthClass *depth_class_of(DepthClasses *classes, ScopeKind kind, const char *label) {
    DepthClass *class = g_hash_table_lookup(classes->by_label[kind], label);
    if (class == NULL) {
        class = add_class(classes, kind, label);
        g_hash_table_insert(classes->by_label[kind], (gpointer)label, class);
    }
    return class;
}

void depth_class_add_surroundings(DepthClass *class, const Surroundings *around) {
    class->around = class->around != NULL ? class->around : g_new0(Surroundings, 1);
    for (int point = 0; point < DIP_POINTS; point++) {
        class->around->actual[point] += around->actual[point];
        class->around->expected[point] += around->expected[point];
    }
}

/* The interval is the jackknife's. A few long tickets at busy sites can carry most of the weight,
 * so Student's t has the degrees of freedom of as many equal ones. */
static Prediction estimate_depth(const Reading *const *readings, guint count) {
    double missing = 0;
    double weight = 0;
    for (guint i = 0; i < count; i++) {
        missing += readings[i]->missing;
        weight += readings[i]->weight;
    }
    const double depth = missing / weight;
    double variance = 0;
    double concentration = 0;
    for (guint i = 0; i < count; i++) {
        const Reading *one = readings[i];
        variance += pow((one->missing - depth * one->weight) / (weight - one->weight), 2);
        concentration += pow(one->weight / weight, 2);
    }
    const double freedom = 1 / concentration - 1;
    if (count < FEWEST_READINGS || !(freedom >= 1)) {
        return PREDICTION_UNKNOWN;
    }
    const double margin =
        gsl_cdf_tdist_Qinv(SIGNIFICANCE / 2, freedom) * sqrt(variance * (count - 1) / count);
    return margin <= WIDEST_MARGIN
               ? (Prediction){CLAMP(depth, 0, 1),
                              {CLAMP(depth - margin, 0, 1), CLAMP(depth + margin, 0, 1)}}
               : PREDICTION_UNKNOWN;
}

static void measure(DepthClass *class) {
    MeasuredDepth *measured = &class->measured;
    measured->counted = class->demand > 0 ? class->lost / class->demand : NAN;
    measured->tickets = class->readings->len;
    measured->depth =
        estimate_depth((const Reading *const *)class->readings->pdata, class->readings->len);
    g_clear_pointer(&class->readings, g_ptr_array_unref);
    for (int point = 0; point < DIP_POINTS; point++) {
        const Surroundings *around = class->around;
        measured->curve[point] = around != NULL && around->expected[point] > 0
                                     ? around->actual[point] / around->expected[point]
                                     : NAN;
    }
}

static int by_demand(gconstpointer left, gconstpointer right) {
    const DepthClass *a = *(const DepthClass *const *)left;
    const DepthClass *b = *(const DepthClass *const *)right;
    if (a->measured.kind != b->measured.kind) {
        return a->measured.kind > b->measured.kind ? -1 : 1;
    }
    return (a->demand < b->demand) - (a->demand > b->demand);
}

void depth_classes_measure(DepthClasses *classes, const GArray *readings) {
    for (guint i = 0; i < readings->len; i++) {
        Reading *reading = &g_array_index(readings, Reading, i);
        if (reading->weight > 0) {
            g_ptr_array_add(depth_class_at(classes, 0)->readings, reading);
            for (ScopeKind kind = 0; kind < (ScopeKind)LABEL_KINDS; kind++) {
                g_ptr_array_add(depth_class_of(classes, kind, reading->labels[kind])->readings,
                                reading);
            }
        }
    }
    for (guint i = 0; i < classes->all->len; i++) {
        measure(depth_class_at(classes, i));
    }
    g_ptr_array_sort(classes->all, by_demand);
}

double depth_to_apply(const MeasuredDepth *measured) {
    const Prediction depth = measured->depth;
    const double end = round(depth.value);
    const bool is_within = depth.interval.low <= end && end <= depth.interval.high;
    return fabs(depth.value - end) <= (is_within ? 0.15 : 0.05) ? end : depth.value;
}
