/* The bytes of a traffic block: one week of one series. docs/database.md gives the format. */
#pragma once

#include "core/records.h"
#include "db/query.h"

/* Evenly spaced samples that one import gave. */
typedef struct {
    uint32_t offset; /* of the first sample, in seconds from the start of the week */
    uint32_t step;
    uint32_t count;
    uint32_t import;
} BlockRun;

typedef struct {
    Instant week_start;
    GArray *samples; /* of Sample, in order of time */
    GArray *imports; /* of uint32_t, one for each sample */
} Block;

Block block_new(Instant week_start);
void block_clear(Block *block);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Block, block_clear)

void block_append(Block *block, Sample sample, uint32_t import);

/* An array of Block, which owns them. */
GArray *block_array_new(void);

static inline Instant block_week_of(Instant time) {
    return floor_to(time - FIRST_MONDAY, WEEK) + FIRST_MONDAY;
}

/* The samples of a block, wherever they lie. */
typedef struct {
    Instant week_start;
    const Sample *samples;
    size_t count;
    const uint32_t *imports; /* one for each sample; NULL if all are of `import` */
    uint32_t import;
} BlockView;

BlockView block_view(const Block *block);

/* Returns the memory in which both blobs lie, for the caller to free. */
uint8_t *block_encode(BlockView block, Blob *runs, Blob *doubles);

/* A CRC-32 of a block's place and bytes, so that it also fails for a sound block in a wrong row. */
int64_t block_checksum(SeriesId series, Instant week_start, Blob runs, Blob doubles);

/* Appends to `samples`, and to `imports`, which is as long or NULL. False if the bytes are no
 * block. */
MUST_CHECK bool block_decode(Instant week_start, Blob runs, Blob doubles, GArray *samples,
                             GArray *imports);
