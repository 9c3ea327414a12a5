/* Dates and times as exports write them. docs/inputs.md lists the forms. */
#pragma once

#include "core/zone.h"

/* How to read a date such as 01/02/25, in which the parts could stand in more than one order. */
typedef enum { DATE_ORDER_UNKNOWN, DATE_ORDER_DMY, DATE_ORDER_MDY, DATE_ORDER_YMD } DateOrder;

typedef struct {
    WallTime wall;
    Seconds offset;
    bool has_offset;
    bool has_clock;
    bool is_summer;     /* marked DST */
    bool has_zone_name; /* the offset comes from a name such as CET, which people use loosely */
    bool needs_order;   /* the date was all numbers and did not begin with a four-digit year */
} Stamp;

typedef enum { STAMP_OK, STAMP_INVALID, STAMP_AMBIGUOUS } StampStatus;

/* With no order given, a date is read only if day first and month first leave one meaning. */
MUST_CHECK StampStatus stamp_parse(const char *text, DateOrder order, Stamp *stamp);

/* Also takes a zone's name such as CET. The caller must check that against the user's zone. */
MUST_CHECK StampStatus stamp_parse_named(const char *text, DateOrder order, Stamp *stamp);

/* A stamp, a dash or "to", and a later stamp or time of day. Gives the start, and the length by
 * the clock. 10:00-11:00 also reads as a stamp with an offset; the caller must choose. */
MUST_CHECK StampStatus stamp_parse_range(const char *text, DateOrder order, Stamp *start,
                                         Seconds *length);

/* A time of day with no date, such as 14:30, 21h12 or noon; never a bare number. */
MUST_CHECK bool stamp_parse_clock(const char *text, Seconds *clock);

/* The zone applies only where the stamp has no offset of its own. */
Readings stamp_resolve(Stamp stamp, const Zone *zone);

/* "dmy", "mdy", "ymd", or NULL for the unknown order; and back. */
const char *date_order_name(DateOrder order);
DateOrder date_order_from_name(const char *name);
