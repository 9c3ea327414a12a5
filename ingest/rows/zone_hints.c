#include "ingest/rows/zone_hints.h"

#include "core/text.h"

#include <string.h>

enum { MOST_NAMES = 16, LONGEST_NAME = 60, SEASONS = 4 };

static const char SUMMER_NAMES[] = "west|bst|cest|eest|aedt|edt|cdt|mdt|pdt";
/* These mean several zones, or none exactly; but never UTC. */
static const char LOOSE_NAMES[] =
    "et|ct|mt|pt|ist|sgt|hkt|kst|sast|nzst|nzdt|mez|mesz|eastern|central|mountain|pacific";

ZoneHints zone_hints_new(const Row *header) {
    for (size_t i = 0; i < header->count; i++) {
        g_autofree char *word = role_header_word(header->cells[i]);
        if (text_is_one_of(word, "timezone|tz|utcoffset")) {
            return (ZoneHints){i, g_ptr_array_new_with_free_func(g_free)};
        }
    }
    return (ZoneHints){0};
}

void zone_hints_clear(ZoneHints *hints) {
    g_clear_pointer(&hints->names, g_ptr_array_unref);
}

void zone_hints_see(ZoneHints *hints, const Row *row) {
    const char *name = row_cell(row, hints->column);
    if (hints->names != NULL && hints->names->len < MOST_NAMES &&
        !g_ptr_array_find_with_equal_func(hints->names, name, g_str_equal, NULL)) {
        g_ptr_array_add(hints->names, g_strdup(name));
    }
}

typedef struct {
    Seconds winter;
    Seconds summer;
} Offsets;

static Offsets offsets_of(const Zone *zone, Instant time) {
    Offsets offsets = {DAY, -DAY};
    for (int season = 0; season < SEASONS; season++) {
        const Seconds offset = zone_period_at(zone, time + season * YEAR / SEASONS).offset;
        offsets = (Offsets){MIN(offsets.winter, offset), MAX(offsets.summer, offset)};
    }
    return offsets;
}

/* People write CET all summer, so a name is held against the zone's season of that name. */
static bool names_other_zone(const char *name, const Zone *zone, Instant time) {
    if (name[0] == '\0' || strlen(name) > LONGEST_NAME) {
        return false;
    }
    const Offsets own = offsets_of(zone, time);
    g_autofree char *sample = g_strconcat("2000-01-01 00:00 ", name, NULL);
    Stamp stamp;
    if (stamp_parse_named(sample, DATE_ORDER_UNKNOWN, &stamp) == STAMP_OK && stamp.has_offset) {
        if (stamp.has_zone_name) {
            return stamp.offset != (text_is_one_of(name, SUMMER_NAMES) ? own.summer : own.winter);
        }
        return text_is_one_of(name, "utc|z")
                   ? own.winter != 0 || own.summer != 0
                   : stamp.offset != own.winter && stamp.offset != own.summer;
    }
    g_autoptr(Zone) named = strchr(name, '/') != NULL ? zone_new(name, NULL) : NULL;
    if (named != NULL) {
        const Offsets other = offsets_of(named, time);
        return other.winter != own.winter || other.summer != own.summer;
    }
    return text_is_one_of(name, LOOSE_NAMES) && own.winter == 0 && own.summer == 0;
}

static bool header_names_other_zone(const char *header, const Zone *zone, Instant time) {
    g_auto(GStrv) words = g_strsplit_set(header, " ()[],", 0);
    const char *suffix = strrchr(header, '_');
    bool is_other = suffix != NULL && names_other_zone(suffix + 1, zone, time);
    for (guint i = 0; !is_other && words[i] != NULL; i++) {
        is_other = names_other_zone(words[i], zone, time);
    }
    return is_other;
}

static const char *find_other_zone(const ZoneHints *hints, const Columns *columns, const Zone *zone,
                                   Instant time) {
    for (Role role = 0; role < ROLE_COUNT; role++) {
        const Column *column = &columns->roles[role];
        for (size_t i = 0; role_is_time(role) && !column->has_offset && i < column->count; i++) {
            const char *header = columns->header->cells[column->parts[i]];
            if (header_names_other_zone(header, zone, time)) {
                return header;
            }
        }
    }
    for (guint i = 0; hints->names != NULL && i < hints->names->len; i++) {
        if (names_other_zone(g_ptr_array_index(hints->names, i), zone, time)) {
            return g_ptr_array_index(hints->names, i);
        }
    }
    return NULL;
}

void zone_hints_warn(const ZoneHints *hints, const Columns *columns, const Zone *zone, Instant time,
                     Notices *notices) {
    const char *hint = find_other_zone(hints, columns, zone, time);
    if (hint != NULL) {
        g_autofree char *quote = text_shorten(hint, LONGEST_NAME);
        notices_add(notices, SEVERITY_SERIOUS, "zone_differs",
                    "it says '%s', but its times were read in %s; say --tz ZONE. Rows of several "
                    "zones need a section each, with `only` and `tz`.",
                    quote, zone_name(zone));
    }
}
