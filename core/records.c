#include "core/records.h"

const char *record_kind_name(RecordKind kind) {
    static const char *const NAMES[KIND_COUNT] = {"sites", "maintenance", "tickets", "traffic"};
    return NAMES[kind];
}
