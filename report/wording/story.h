/* The parts of the loss and the advice in words, the same in every format. */
#pragma once

#include "report/result/result.h"

/* As many as the first screen has room for. */
enum { TOP_ADVICE = 3 };

/* Whether the data can show this part at all. */
bool story_knows(const Result *result, TollPart part);
/* Whether it is in the downtime, the availability and the other measured figures. */
bool story_counts(const Result *result, TollPart part);
/* Whether anything was lost that is not on a ticket. */
bool story_has_parts(const Result *result);

bool story_has_targets(const Result *result);
#define STORY_UNJUDGED "The period has no service hours to judge the target by."
/* The sites that have a target, and service hours to judge it by. */
guint story_sites_judged(const Result *result);

/* "on tickets". */
const char *story_part(TollPart part);
/* The parts that the measured figures count. */
const char *story_basis(const Result *result);

/* "Power at N-09". */
char *story_trouble(const Trouble *trouble);
/* "41 failures, where the average site had 3.2; 20 of them came within a day of a repair." */
char *story_evidence(const Trouble *trouble);
/* "310 to 900 GB". */
char *story_saving(const Result *result, const Trouble *trouble);
