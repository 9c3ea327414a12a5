#include "core/instant.h"

/* GDate's number for 1970-01-01. */
enum { EPOCH_JULIAN_DAY = 719163 };

bool date_to_wall(Date date, WallTime *midnight) {
    /* The rows of a file seldom change their date. */
    static _Thread_local struct {
        Date date;
        WallTime midnight;
    } last = {{1970, 1, 1}, 0};
    if (date.day == last.date.day && date.month == last.date.month && date.year == last.date.year) {
        *midnight = last.midnight;
        return true;
    }
    if (date.year < 1 || date.year > 9999 || date.month < 1 || date.month > 12 || date.day < 1 ||
        date.day > g_date_get_days_in_month((GDateMonth)date.month, (GDateYear)date.year)) {
        return false;
    }
    GDate day;
    g_date_clear(&day, 1);
    g_date_set_dmy(&day, (GDateDay)date.day, (GDateMonth)date.month, (GDateYear)date.year);
    *midnight = ((int64_t)g_date_get_julian(&day) - EPOCH_JULIAN_DAY) * DAY;
    last.date = date;
    last.midnight = *midnight;
    return true;
}

Date date_of_wall(WallTime wall) {
    GDate day;
    g_date_clear(&day, 1);
    g_date_set_julian(&day, (guint32)MAX(1, floor_to(wall, DAY) / DAY + EPOCH_JULIAN_DAY));
    return (Date){g_date_get_year(&day), (int)g_date_get_month(&day), g_date_get_day(&day)};
}
