/* A look through the rows before they load, to settle what must hold for the whole file: the
 * order of dates, the decimal mark, and which traffic columns hold numbers. It reads only as far
 * as it needs to. */
#pragma once

#include "ingest/layout/row_length.h"

typedef struct {
    DateOrder date_order;     /* unknown if the file has no date that needs one */
    DecimalMark decimal_mark; /* unknown if no number shows one */
    bool has_ranges;          /* times or starts are such as 10:00-11:00 */
    bool marks_summer;        /* times end in DST while it is in force */
    bool is_partial;          /* rows that were not looked at may settle what is unknown */
    RowLength length;         /* of traffic */
} Conventions;

/* `earlier_order` is the order that the source showed before, if any. The columns of traffic that
 * may hold metrics are added to `columns`. A thorough survey reads on until the
 * rows settle what its first ones left unknown. */
MUST_CHECK bool survey_table(Table *table, RecordKind kind, const IngestSettings *settings,
                             DateOrder earlier_order, bool is_thorough, Columns *columns,
                             Conventions *conventions, Notices *notices, GError **error);
