/* Whole tables, a row at a time, for export. */
#pragma once

#include "core/instant.h"
#include "db/database.h"

typedef enum {
    LISTING_TICKETS,
    LISTING_OUTAGES,
    LISTING_REJECTS,
    LISTING_UNTICKETED,
    LISTING_CONTRADICTED
} ListingKind;

typedef enum { FIELD_TEXT, FIELD_NUMBER, FIELD_FLAG, FIELD_TIME } FieldType;

typedef struct {
    FieldType type;
    const char *text;
    double number; /* NaN for none */
    bool flag;
    Instant time; /* INSTANT_FOREVER for none */
} Field;

typedef struct Listing Listing;

Listing *db_listing_new(Db *db, ListingKind kind);
void db_listing_free(Listing *listing);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Listing, db_listing_free)

/* The names of the columns, with commas between. */
const char *db_listing_headers(const Listing *listing);

bool db_listing_next_row(Listing *listing);
bool db_listing_next_field(Listing *listing, Field *field);
MUST_CHECK bool db_listing_finish(Listing *listing, GError **error);
