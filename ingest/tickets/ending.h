/* When a ticket ends, by the rules of docs/methods.md, "When a ticket ends". */
#pragma once

#include "ingest/rows/fields.h"
#include "ingest/words/cell_words.h"

typedef enum {
    END_PLAIN, /* by its time or its length, or it is open */
    END_BY_CLOSING,
    END_IN_DOUBT, /* it has no end, and its status says neither open nor closed */
    END_UNKNOWN,  /* as NA; open if it is recent */
} EndKind;

/* `span` has its start. `status` is what the column of that role says. */
MUST_CHECK bool ticket_read_end(Fields *fields, Sayings status, Span *span, EndKind *kind,
                                GError **fault);
