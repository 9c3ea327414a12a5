/* All that the window's outages cost, and where to send somebody. docs/report.md defines both. */
#pragma once

#include "report/result/score.h"

typedef enum { TOLL_TICKETED, TOLL_CUT_OFF, TOLL_TRAFFIC_ONLY, TOLL_COUNT } TollPart;

/* One cause at one site. */
typedef struct {
    const Score *site;
    const char *cause; /* empty for none */
    int64_t failures;
    int64_t repeats;
    double usual_failures; /* of this cause, at an average site in as long a time */
    Toll own;
    Toll behind;         /* at the sites that it cut off, with a ticket or without */
    double hours_kept;   /* its own, with a freak outage cut short */
    double squares_kept; /* of the pieces of that */
    double longest_hours;
    Prediction saving; /* in another period like the window */
} Trouble;

static inline Toll trouble_toll(const Trouble *trouble) {
    Toll sum = trouble->own;
    toll_add(&sum, trouble->behind);
    return sum;
}

enum { MOST_ADVICE = 20 };

typedef struct {
    Toll parts[TOLL_COUNT]; /* no moment of a site is in two of them */
    Toll whole;
    Trouble advice[MOST_ADVICE]; /* the largest sure saving first */
    guint advice_count;
} Story;
