/* Which outages are one incident. */
#pragma once

#include "report/result/result.h"

/* An outage, in a forest whose trees are the incidents. */
typedef struct Member {
    const SiteOutage *outage;
    struct Member *parent; /* itself at the top of a tree */
    guint site;            /* its place in the result */
    guint explained;       /* the outages that it explains, if none explains it */
} Member;

typedef struct {
    Member *members; /* site by site */
    guint count;
} Joins;

Joins joins_find(const Result *result);
void joins_clear(Joins *joins);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Joins, joins_clear)

/* The same for all members of one incident. */
Member *member_top(Member *member);

/* Puts an array of Member in order of start. */
void members_sort(GPtrArray *members);

/* Adds each id of the outage's tickets to the array. Those that must be copied go to `texts`. */
void member_list_ids(const Member *member, GStringChunk *texts, GPtrArray *ids);
