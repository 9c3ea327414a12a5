#include "core/stamp.h"
#include "tests/fuzz/fuzz.h"

/* Whatever is read, and is a believable time, must survive being written and read again. */
static void check_round_trip(Stamp stamp, const Zone *zone) {
    const Readings time = stamp_resolve(stamp, zone);
    g_assert(time.earlier <= time.later);
    if (time.earlier > 0 && time.later < 100 * YEAR) {
        Stamp again;
        const TimeText written = zone_format(zone, time.later, TIME_ISO);
        g_assert(stamp_parse(written.text, DATE_ORDER_UNKNOWN, &again) == STAMP_OK);
        g_assert(again.wall - again.offset == time.later);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Zone *zone;
    zone = zone != NULL ? zone : zone_new("Europe/Berlin", NULL);
    g_autofree char *text = fuzz_text(data, size);
    for (DateOrder order = DATE_ORDER_UNKNOWN; order <= DATE_ORDER_YMD; order++) {
        Stamp stamp;
        Seconds length = 0;
        if (stamp_parse_named(text, order, &stamp) == STAMP_OK ||
            stamp_parse_range(text, order, &stamp, &length) == STAMP_OK) {
            check_round_trip(stamp, zone);
        }
    }
    Seconds clock = 0;
    g_assert(!stamp_parse_clock(text, &clock) || (clock >= 0 && clock <= DAY));
    return 0;
}
