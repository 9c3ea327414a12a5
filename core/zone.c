#include "core/zone.h"

#include <stdlib.h>
#include <string.h>

/* Clock changes are tabulated from 1970 to 2100; outside, the nearest offset holds. */
#define TABLE_END (130 * YEAR)

struct Zone {
    char *name;
    GArray *periods; /* of ZonePeriod, in order, without gaps */
};

/* GTimeZone also takes POSIX rules, in which UTC+2 means minus two, so ask for a zone file. */
static bool is_iana_name(const char *name) {
    if (g_path_is_absolute(name) || strstr(name, "..") != NULL) {
        return false;
    }
    const char *folder = g_getenv("TZDIR");
    g_autofree char *path =
        g_build_filename(folder != NULL ? folder : "/usr/share/zoneinfo", name, NULL);
    const bool is_machine_zone = strcmp(name, "localtime") == 0;
    return !is_machine_zone && g_file_test(path, G_FILE_TEST_IS_REGULAR);
}

static GTimeZone *load_rules(const char *name) {
    if (g_ascii_strcasecmp(name, "UTC") == 0) {
        return g_time_zone_new_utc();
    }
    if (!is_iana_name(name)) {
        return NULL;
    }
    /* GLib misreads Ireland's negative summer time; London's clocks agree with it since 1970. */
    const bool is_irish = strcmp(name, "Europe/Dublin") == 0 || strcmp(name, "Eire") == 0;
    return g_time_zone_new_identifier(is_irish ? "Europe/London" : name);
}

static int interval_at(GTimeZone *rules, Instant time) {
    return g_time_zone_find_interval(rules, G_TIME_TYPE_UNIVERSAL, time);
}

/* GLib numbers its intervals but does not tell their bounds, so bisect for them. */
static Instant interval_end(GTimeZone *rules, Instant inside) {
    const int interval = interval_at(rules, inside);
    Instant outside = TABLE_END;
    if (interval_at(rules, outside) == interval) {
        return INSTANT_FOREVER;
    }
    while (outside - inside > 1) {
        const Instant middle = inside + (outside - inside) / 2;
        *(interval_at(rules, middle) == interval ? &inside : &outside) = middle;
    }
    return outside;
}

Zone *zone_new(const char *name, GError **error) {
    g_autoptr(GTimeZone) rules = load_rules(name);
    if (rules == NULL) {
        g_set_error(error, OUTSCORE_ERROR, ERROR_USAGE,
                    "'%s' is not a time zone; use an IANA name such as Europe/Berlin or UTC", name);
        return NULL;
    }
    Zone *zone = g_new0(Zone, 1);
    zone->name = g_strdup(name);
    zone->periods = g_array_new(FALSE, FALSE, sizeof(ZonePeriod));
    for (Instant from = INSTANT_DAWN; from != INSTANT_FOREVER;) {
        const Instant inside = MAX(from, 0);
        const ZonePeriod period = {from, interval_end(rules, inside),
                                   g_time_zone_get_offset(rules, interval_at(rules, inside))};
        g_array_append_val(zone->periods, period);
        from = period.until;
    }
    return zone;
}

void zone_free(Zone *zone) {
    if (zone != NULL) {
        g_free(zone->name);
        g_array_unref(zone->periods);
        g_free(zone);
    }
}

const char *zone_name(const Zone *zone) {
    return zone->name;
}

ZonePeriod zone_period_at(const Zone *zone, Instant time) {
    guint low = 0;
    guint high = zone->periods->len - 1;
    while (low < high) {
        const guint middle = (low + high) / 2;
        if (time < g_array_index(zone->periods, ZonePeriod, middle).until) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return g_array_index(zone->periods, ZonePeriod, low);
}

WallTime zone_wall(const Zone *zone, Instant time) {
    return time + zone_period_at(zone, time).offset;
}

Readings zone_resolve(const Zone *zone, WallTime wall) {
    const ZonePeriod before = zone_period_at(zone, wall - DAY);
    const Instant by_old_clock = wall - before.offset;
    if (before.until > wall + DAY) {
        return (Readings){by_old_clock, by_old_clock};
    }
    const Instant by_new_clock = wall - zone_period_at(zone, before.until).offset;
    const bool old_fits = by_old_clock < before.until;
    const bool new_fits = by_new_clock >= before.until;
    return (Readings){old_fits || !new_fits ? by_old_clock : by_new_clock,
                      new_fits ? by_new_clock : by_old_clock};
}

Instant zone_day_start(const Zone *zone, Instant time) {
    return zone_resolve(zone, floor_to(zone_wall(zone, time), DAY)).earlier;
}

Instant zone_day_end(const Zone *zone, Instant time) {
    return zone_resolve(zone, floor_to(zone_wall(zone, time), DAY) + DAY).earlier;
}

TimeText zone_format(const Zone *zone, Instant time, TimeStyle style) {
    const Seconds offset = zone_period_at(zone, time).offset;
    const WallTime wall = time + offset;
    const Date date = date_of_wall(wall);
    const int clock = (int)(wall - floor_to(wall, DAY));
    TimeText out;
    const int length = g_snprintf(out.text, sizeof out.text, "%04d-%02d-%02d%c%02d:%02d:%02d",
                                  date.year, date.month, date.day, style == TIME_ISO ? 'T' : ' ',
                                  clock / 3600, clock / 60 % 60, clock % 60);
    char *end = out.text + length;
    const size_t room = sizeof out.text - (size_t)length;
    if (style == TIME_ISO && offset == 0) {
        g_strlcpy(end, "Z", room);
    } else if (style == TIME_ISO) {
        const int minutes = abs((int)(offset / MINUTE));
        g_snprintf(end, room, "%c%02d:%02d", offset < 0 ? '-' : '+', minutes / 60, minutes % 60);
    } else if (style == TIME_BRIEF && clock == 0) {
        *(end - strlen(" 00:00:00")) = '\0';
    } else if (style != TIME_SECOND) {
        *(end - strlen(":00")) = '\0';
    }
    return out;
}
