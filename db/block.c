#include "db/block.h"

#include <libdeflate.h>
#include <string.h>

Block block_new(Instant week_start) {
    return (Block){week_start, g_array_new(FALSE, FALSE, sizeof(Sample)),
                   g_array_new(FALSE, FALSE, sizeof(uint32_t))};
}

void block_clear(Block *block) {
    g_clear_pointer(&block->samples, g_array_unref);
    g_clear_pointer(&block->imports, g_array_unref);
}

void block_append(Block *block, Sample sample, uint32_t import) {
    g_array_append_val(block->samples, sample);
    g_array_append_val(block->imports, import);
}

static void clear_element(gpointer block) {
    block_clear(block);
}

GArray *block_array_new(void) {
    GArray *blocks = g_array_new(FALSE, FALSE, sizeof(Block));
    g_array_set_clear_func(blocks, clear_element);
    return blocks;
}

/* Both swaps are their own inverses, and do nothing on a little-endian machine. */
static BlockRun swap_run(BlockRun run) {
    return (BlockRun){GUINT32_TO_LE(run.offset), GUINT32_TO_LE(run.step), GUINT32_TO_LE(run.count),
                      GUINT32_TO_LE(run.import)};
}

static void copy_swapped_double(uint8_t *to, const uint8_t *from) {
    uint64_t bits = 0;
    memcpy(&bits, from, sizeof bits);
    bits = GUINT64_TO_LE(bits);
    memcpy(to, &bits, sizeof bits);
}

BlockView block_view(const Block *block) {
    return (BlockView){block->week_start, (const Sample *)block->samples->data, block->samples->len,
                       (const uint32_t *)block->imports->data, 0};
}

uint8_t *block_encode(BlockView block, Blob *runs, Blob *doubles) {
    const Sample *samples = block.samples;
    const uint32_t *imports = block.imports;
    const size_t count = block.count;
    uint8_t *bytes = g_malloc_n(count, sizeof(double) + sizeof(BlockRun));
    for (size_t i = 0; i < count; i++) {
        copy_swapped_double(bytes + i * sizeof(double), (const uint8_t *)&samples[i].value);
    }
    *doubles = (Blob){bytes, count * sizeof(double)};
    *runs = (Blob){bytes + doubles->size, 0};
    for (size_t first = 0, next = 1; first < count; first = next++) {
        const Seconds step = next < count ? samples[next].time - samples[first].time : 0;
        while (next < count && (imports == NULL || imports[next] == imports[first]) &&
               samples[next].time - samples[next - 1].time == step) {
            next++;
        }
        const BlockRun run = swap_run((BlockRun){(uint32_t)(samples[first].time - block.week_start),
                                                 (uint32_t)step, (uint32_t)(next - first),
                                                 imports != NULL ? imports[first] : block.import});
        memcpy(bytes + doubles->size + runs->size, &run, sizeof run);
        runs->size += sizeof run;
    }
    return bytes;
}

static uint32_t crc_add(uint32_t crc, Blob blob) {
    return blob.size > 0 ? libdeflate_crc32(crc, blob.bytes, blob.size) : crc;
}

int64_t block_checksum(SeriesId series, Instant week_start, Blob runs, Blob doubles) {
    const int64_t place[] = {GINT64_TO_LE(series), GINT64_TO_LE(week_start)};
    const uint32_t crc = crc_add(0, (Blob){(const uint8_t *)place, sizeof place});
    return (int64_t)crc_add(crc_add(crc, runs), doubles);
}

bool block_decode(Instant week_start, Blob runs, Blob doubles, GArray *samples, GArray *imports) {
    if (runs.size % sizeof(BlockRun) != 0 || doubles.size % sizeof(double) != 0) {
        return false;
    }
    const guint first = samples->len;
    const guint count = (guint)(doubles.size / sizeof(double));
    g_array_set_size(samples, first + count);
    uint32_t *owners =
        imports != NULL ? (uint32_t *)g_array_set_size(imports, first + count)->data : NULL;
    guint done = 0;
    Seconds last_offset = -1;
    for (size_t at = 0; at < runs.size; at += sizeof(BlockRun)) {
        BlockRun run;
        memcpy(&run, runs.bytes + at, sizeof run);
        run = swap_run(run);
        if (run.count == 0 || run.count > count - done || run.offset <= last_offset ||
            run.step >= WEEK || (run.step == 0 && run.count > 1)) {
            return false;
        }
        for (uint32_t i = 0; i < run.count; i++, done++) {
            Sample *sample = &g_array_index(samples, Sample, first + done);
            sample->time = week_start + run.offset + (Seconds)i * run.step;
            copy_swapped_double((uint8_t *)&sample->value, doubles.bytes + done * sizeof(double));
        }
        for (uint32_t i = done - run.count; owners != NULL && i < done; i++) {
            owners[first + i] = run.import;
        }
        last_offset = run.offset + (Seconds)(run.count - 1) * run.step;
    }
    return done == count && last_offset < WEEK;
}
