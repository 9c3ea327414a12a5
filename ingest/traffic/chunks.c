#include "ingest/traffic/chunks.h"

#include "core/work_queue.h"
#include "ingest/traffic/scanner.h"

enum {
    /* Small enough to stay in a core's cache from its reading to its scan. */
    CHUNK_BYTES = 256 * 1024,
    /* Enough to keep a helper busy while a sweep of the buffer is being stored. */
    CHUNKS_AHEAD = 20,
    /* Rows, in which time memory answers. */
    LOOK_AHEAD = 12,
};

typedef struct {
    Task task;
    const FilePlan *plan;
    char delimiter;
    Decoder *part;
    bool is_read; /* if not, the table's reader will find out why, and at which line */
    Scan scan;
} Chunk;

typedef struct {
    Traffic *traffic;
    CsvReader *reader;
    size_t offset;      /* of the next chunk to be cut */
    int64_t line;       /* the first of the next to be loaded */
    GPtrArray *spares;  /* of Chunk, because fresh memory is slow to touch */
    GPtrArray *outlets; /* for each line of the chunk at hand */
} Loader;

static void free_text(gpointer text) {
    g_string_free(text, TRUE);
}

static void read_and_scan(Task *task) {
    static GPrivate own_text = G_PRIVATE_INIT(free_text);
    Chunk *chunk = (Chunk *)task;
    if (g_private_get(&own_text) == NULL) {
        g_private_set(&own_text, g_string_new(NULL));
    }
    GString *text = g_string_truncate(g_private_get(&own_text), 0);
    chunk->is_read =
        decoder_read(chunk->part, SIZE_MAX, text, NULL) && text->len <= CSV_LONGEST_ROW;
    if (chunk->is_read) {
        scanner_scan(chunk->plan, chunk->delimiter, SCAN_FASTEST, text, &chunk->scan);
    }
}

static void chunk_free(gpointer chunk) {
    scan_clear(&((Chunk *)chunk)->scan);
    g_free(chunk);
}

/* NULL if no more can be cut. */
static Chunk *cut_chunk(Loader *loader) {
    const Traffic *traffic = loader->traffic;
    Decoder *part =
        decoder_cut_part(csv_reader_decoder(loader->reader), CHUNK_BYTES, &loader->offset);
    if (part == NULL) {
        return NULL;
    }
    GPtrArray *spares = loader->spares;
    Chunk *chunk =
        spares->len > 0 ? g_ptr_array_steal_index(spares, spares->len - 1) : g_new0(Chunk, 1);
    *chunk = (Chunk){{.run = read_and_scan},
                     traffic->plan,
                     table_delimiter(traffic->rows->table),
                     part,
                     .scan = chunk->scan};
    return chunk;
}

static const Outlet *outlet_of(Traffic *traffic, const Scan *scan, size_t index) {
    const ScannedLine *line = &scan->lines[index];
    return line->time != INSTANT_DAWN
               ? traffic_find_outlet(traffic, scan->keys + line->key, line->key_length)
               : NULL;
}

static bool load_unusual(Traffic *traffic, int64_t line, GError **error) {
    const ReadResult result = rows_read_line(traffic->rows, line, error);
    return result == READ_END || (result == READ_ROW && traffic_load_row(traffic, error));
}

/* A site's first row takes the ordinary path too, which checks its name and makes its series. */
static bool load_lines(Loader *loader, const Scan *scan, GError **error) {
    Traffic *traffic = loader->traffic;
    g_ptr_array_set_size(loader->outlets, (int)MAX(loader->outlets->len, scan->count));
    const Outlet **outlets = (const Outlet **)loader->outlets->pdata;
    for (size_t i = 0; i < scan->count; i++) {
        outlets[i] = outlet_of(traffic, scan, i);
    }
    /* The reader has had the first rows, and a quoted cell may take it over several lines. */
    int64_t unread = csv_reader_line(loader->reader) - loader->line;
    const double *amounts = scan->amounts;
    bool ok = true;
    for (size_t i = 0; ok && i < scan->count; i++) {
        if (i + LOOK_AHEAD < scan->count && outlets[i + LOOK_AHEAD] != NULL) {
            sample_queue_expect(outlets[i + LOOK_AHEAD]->queues[0]);
        }
        const Outlet *outlet = outlets[i] != NULL ? outlets[i] : outlet_of(traffic, scan, i);
        if ((int64_t)i >= unread && outlet != NULL) {
            traffic->rows->counts.read++;
            ok = traffic_add(traffic, outlet->queues, scan->lines[i].time, amounts, error);
        } else if ((int64_t)i >= unread) {
            ok = load_unusual(traffic, loader->line + (int64_t)i, error);
            unread = csv_reader_line(loader->reader) - loader->line;
        }
        amounts += scan->lines[i].time != INSTANT_DAWN ? traffic->metrics->count : 0;
    }
    return ok;
}

static bool load_chunk(Loader *loader, const Chunk *chunk, GError **error) {
    if (!load_lines(loader, &chunk->scan, error)) {
        return false;
    }
    loader->line += (int64_t)chunk->scan.count;
    csv_reader_pass_part(loader->reader, chunk->part, loader->line);
    rows_tell_progress(loader->traffic->rows);
    return true;
}

bool chunks_load(Traffic *traffic, GError **error) {
    Table *table = traffic->rows->table;
    g_autoptr(GPtrArray) spares = g_ptr_array_new_with_free_func(chunk_free);
    g_autoptr(GPtrArray) outlets = g_ptr_array_new();
    Loader loader = {traffic, table_reader(table), 0, table_first_line(table), spares, outlets};
    g_autoptr(WorkQueue) queue = work_queue_new(traffic->plan->settings->threads);
    work_queue_deepen(queue, CHUNKS_AHEAD);
    bool ok = true;
    /* Chunks must be taken back even after a failure. */
    for (bool can_cut = true, goes_on = true;;) {
        while (goes_on && can_cut && !work_queue_is_full(queue)) {
            Chunk *next = cut_chunk(&loader);
            can_cut = next != NULL;
            if (can_cut) {
                work_queue_give(queue, &next->task);
            }
        }
        Chunk *chunk = (Chunk *)work_queue_take(queue);
        if (chunk == NULL) {
            return ok && csv_reader_skip_to(loader.reader, loader.line, error);
        }
        goes_on = goes_on && chunk->is_read && (ok = load_chunk(&loader, chunk, error));
        decoder_free(chunk->part);
        g_ptr_array_add(spares, chunk);
    }
}
