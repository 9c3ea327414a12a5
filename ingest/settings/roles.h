/* What a column can be for, and the headers by which each role is known. */
#pragma once

#include "core/records.h"

typedef enum {
    ROLE_SITE,
    ROLE_START,
    ROLE_END,
    ROLE_DURATION,
    ROLE_ID,
    ROLE_CLOSED,
    ROLE_STATUS,
    ROLE_UPDATED,
    ROLE_TYPE,
    ROLE_CAUSE,
    ROLE_SEVERITY,
    ROLE_PLANNED,
    ROLE_DEPTH,
    ROLE_SOURCE,
    ROLE_TIME,
    ROLE_STATE,
    ROLE_CELL,
    ROLE_VALUE,
    ROLE_FROM,
    ROLE_UNTIL,
    ROLE_REPEAT,
    ROLE_REPEAT_UNTIL,
    ROLE_USERS,
    ROLE_GATEWAY,
    ROLE_ALIAS,
    ROLE_LINK_FROM,
    ROLE_LINK_TO,
    ROLE_MTBF,
    ROLE_MTTR,
    ROLE_COUNT,
} Role;

const char *role_name(Role role);
bool role_belongs_to(Role role, RecordKind kind);
bool role_is_time(Role role);
MUST_CHECK bool role_from_name(RecordKind kind, const char *name, Role *role, GError **error);

/* The header's letters and digits in lower case, less a remark in brackets. */
char *role_header_word(const char *header);

enum { ROLE_NO_MATCH = -1 };

/* How well a header fits the role: 0 for the role's own name, and more for less likely ones. */
int role_match(Role role, const char *header);
