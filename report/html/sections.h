/* The sections of the page, in order. Each appends its markup. */
#pragma once

#include "report/html/markup.h"
#include "report/result/result.h"

void section_summary(GString *out, const Result *result);
void section_loss(GString *out, const Result *result);
MUST_CHECK bool section_sites(GString *out, const Result *result, GError **error);
void section_service(GString *out, const Result *result);
void section_trust(GString *out, const Result *result);
void section_outlook(GString *out, const Result *result);
void section_models(GString *out, const Result *result);
void section_data(GString *out, const Result *result);

/* Parts of the loss section. */
void part_timeline(GString *out, const Result *result);
void part_week(GString *out, const Result *result);
void part_outages(GString *out, const Result *result);
void part_major_days(GString *out, const Result *result);

/* The tiles of the summary. */
void part_tiles(GString *out, const Result *result);

/* The first `count` improvements. */
void part_improvements(GString *out, const Result *result, guint count);
/* A sentence, where savings are out of a larger loss than the tickets show. */
void part_savings_basis(GString *out, const Result *result);

/* A cost as score_cost gives it, with its unit; and what to call it. */
char *cost_phrase(const Result *result, double cost);
char *cost_title(const Result *result);
