/* Synthetic exports for the benchmark: like sites that fail every 52 hours for 128 minutes.
 * usage: make_exports FOLDER SITES CELLS FIRST_DAY DAYS MINUTES time|site|shuffled */
#include "core/zone.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* 2025-01-06, a Monday. */
#define ORIGIN INT64_C(1736121600)
/* A prime above any count of rows: stepping by it visits every row once, far from the last. */
#define SCATTER UINT64_C(2654435761)

typedef struct {
    int64_t sites;
    int64_t cells;
    Instant start;
    Seconds length;
    Seconds step;
    const char *order;
    const Zone *zone;
    GRand *random;
} Plan;

static double draw_exponential(const Plan *plan, double mean) {
    return -mean * log1p(-g_rand_double(plan->random));
}

static bool write_tickets(const Plan *plan, FILE *file) {
    static const char *const CAUSES[] = {"power", "transmission", "hardware", "software"};
    bool ok = fputs("ticket_id,site,start,end,cause\n", file) >= 0;
    for (int64_t site = 0, id = 0; ok && site < plan->sites; site++) {
        for (Instant time = plan->start;
             ok && (time += llround(draw_exponential(plan, 52.38 * HOUR))) <
                       plan->start + plan->length;) {
            /* The product of two exponentials has a long tail. */
            const Instant end =
                time + llround(draw_exponential(plan, draw_exponential(plan, 128.0 * MINUTE)));
            ok = fprintf(file, "T%d-%d,BS%05d,%s,%s,%s\n", (int)((plan->start - ORIGIN) / DAY),
                         (int)++id, (int)site, zone_format(plan->zone, time, TIME_SECOND).text,
                         zone_format(plan->zone, end, TIME_SECOND).text,
                         CAUSES[g_rand_int_range(plan->random, 0, 4)]) > 0;
            time = end;
        }
    }
    return ok;
}

static bool write_traffic(const Plan *plan, FILE *file) {
    const int64_t series = plan->sites * plan->cells;
    const int64_t steps = plan->length / plan->step;
    const bool is_by_site = strcmp(plan->order, "site") == 0;
    const uint64_t stride = strcmp(plan->order, "shuffled") == 0 ? SCATTER : 1;
    g_autofree TimeText *stamps = g_new(TimeText, (size_t)steps);
    for (int64_t i = 0; i < steps; i++) {
        stamps[i] = zone_format(plan->zone, plan->start + i * plan->step, TIME_SECOND);
    }
    bool ok = fprintf(file, "time,site,%straffic_gb,users\n", plan->cells > 1 ? "cell," : "") > 0;
    for (int64_t row = 0; ok && row < series * steps; row++) {
        const int64_t at = (int64_t)((uint64_t)row * stride % (uint64_t)(series * steps));
        const int64_t one = is_by_site ? at / steps : at % series;
        const int64_t step = is_by_site ? at % steps : at / series;
        const double load = (1 + 0.7 * sin(2 * G_PI * (double)(step * plan->step) / DAY)) *
                            (0.5 + (double)(one % 11) / 10) *
                            g_rand_double_range(plan->random, 0.8, 1.2);
        const char cell[] = {(char)('A' + one % plan->cells), ',', '\0'};
        const int milli = (int)(3100 * load * to_hours(plan->step));
        const int deci = (int)(330.7 * load);
        ok = fprintf(file, "%s,BS%05d,%s%d.%03d,%d.%d\n", stamps[step].text,
                     (int)(one / plan->cells), plan->cells > 1 ? cell : "", milli / 1000,
                     milli % 1000, deci / 10, deci % 10) > 0;
    }
    return ok;
}

static bool write_file(const Plan *plan, const char *folder, const char *name,
                       bool (*write)(const Plan *, FILE *)) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    FILE *file = fopen(path, "w");
    const bool is_written = file != NULL && write(plan, file);
    if (file == NULL || fclose(file) != 0 || !is_written) {
        perror(path);
        return false;
    }
    return true;
}

int main(int argc, char **argv) {
    enum { FIRST_NUMBER = 2, NUMBER_COUNT = 5 };
    int64_t numbers[NUMBER_COUNT] = {0};
    for (int i = 0; i < NUMBER_COUNT; i++) {
        if (argc != FIRST_NUMBER + NUMBER_COUNT + 1 ||
            !g_ascii_string_to_signed(argv[FIRST_NUMBER + i], 10, i == 2 ? 0 : 1, 100000,
                                      &numbers[i], NULL)) {
            (void)fputs("usage: make_exports FOLDER SITES CELLS FIRST_DAY DAYS MINUTES ORDER\n",
                        stderr);
            return 2;
        }
    }
    g_autoptr(Zone) zone = zone_new("UTC", NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)numbers[2]);
    const Plan plan = {numbers[0],
                       numbers[1],
                       ORIGIN + numbers[2] * DAY,
                       numbers[3] * DAY,
                       numbers[4] * MINUTE,
                       argv[argc - 1],
                       zone,
                       random};
    return write_file(&plan, argv[1], "tickets.csv", write_tickets) &&
                   write_file(&plan, argv[1], "traffic.csv", write_traffic)
               ? 0
               : 1;
}
