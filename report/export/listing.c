#include "core/csv_writer.h"
#include "report/export/export.h"

static void put_field(CsvWriter *csv, const Zone *zone, const Field *field) {
    switch (field->type) {
    case FIELD_TEXT:
        csv_put_text(csv, field->text);
        break;
    case FIELD_NUMBER:
        csv_put_number(csv, field->number);
        break;
    case FIELD_FLAG:
        csv_put_flag(csv, field->flag);
        break;
    case FIELD_TIME:
        csv_put_time(csv, zone, field->time, TIME_ISO);
        break;
    }
}

bool export_listing(Db *db, ListingKind kind, const Zone *zone, Output *output, GError **error) {
    g_autoptr(Listing) listing = db_listing_new(db, kind);
    CsvWriter csv = {.output = output};
    csv_put_headers(&csv, db_listing_headers(listing));
    csv_end_row(&csv);
    while (!output_has_failed(output) && db_listing_next_row(listing)) {
        for (Field field; db_listing_next_field(listing, &field);) {
            put_field(&csv, zone, &field);
        }
        csv_end_row(&csv);
    }
    return db_listing_finish(listing, error);
}
