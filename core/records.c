#include "core/records.h"

const char *record_kind_name(RecordKind kind) {
    static const char *const NAMES[KIND_COUNT] = {"sites", "links", "maintenance", "tickets",
                                                  "traffic"};
    return NAMES[kind];
}
