/* Chooses the column of sites: short names or codes that repeat, whose rows seldom overlap. */
#pragma once

#include "ingest/layout/guess/evidence.h"

/* `spans` has each row's outage, or for traffic its time; SPAN_NONE where that is not known. */
void site_choose(const Evidence *evidence, const Span *spans, Columns *columns);

/* For traffic in which a site has several rows at a time. */
void cell_choose(const Evidence *evidence, const Span *spans, Columns *columns);

/* A site is seldom down twice at once. One that mostly is may be an office or a region. */
void site_check(const Evidence *evidence, const Span *spans, Columns *columns);
