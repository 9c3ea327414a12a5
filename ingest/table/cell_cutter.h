/* Cuts a line of simple CSV into cells, looking at 64 bytes at a time. A cell is simple if it has
 * no quote, or just one at each end. Every other line is for libcsv. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* So many bytes must be readable after the last line's line feed. */
enum { CUTTER_BLOCK = 64 };

typedef struct {
    char *text; /* without its quotes, and not trimmed */
    size_t length;
} Cell;

/* The stops are delimiters, line feeds and quotes. */
typedef struct {
    char delimiter;
    bool is_portable; /* uses no SSE2 even where there is some, so that tests reach both ways */
    char *next;       /* where the next cell begins */
    char *block;
    uint64_t stops; /* a bit for each in the block that lies ahead */
} CellCutter;

static inline uint64_t find_stops_portably(const char *block, char delimiter) {
    uint64_t stops = 0;
    for (int i = 0; i < CUTTER_BLOCK && (i == 0 || block[i - 1] != '\n'); i++) {
        stops |= (uint64_t)(block[i] == delimiter || block[i] == '\n' || block[i] == '"') << i;
    }
    return stops;
}

static inline uint64_t find_stops(const CellCutter *cutter) {
#ifdef __SSE2__
    if (!cutter->is_portable) {
        uint64_t stops = 0;
        for (int i = 0; i < CUTTER_BLOCK; i += (int)sizeof(__m128i)) {
            const __m128i bytes = _mm_loadu_si128((const __m128i *)(cutter->block + i));
            const __m128i ends =
                _mm_or_si128(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(cutter->delimiter)),
                             _mm_cmpeq_epi8(bytes, _mm_set1_epi8('\n')));
            const __m128i quotes = _mm_cmpeq_epi8(bytes, _mm_set1_epi8('"'));
            stops |= (uint64_t)_mm_movemask_epi8(_mm_or_si128(ends, quotes)) << i;
        }
        return stops;
    }
#endif
    return find_stops_portably(cutter->block, cutter->delimiter);
}

static inline char *take_stop(CellCutter *cutter) {
    while (cutter->stops == 0) {
        cutter->block += CUTTER_BLOCK;
        cutter->stops = find_stops(cutter);
    }
    char *stop = cutter->block + __builtin_ctzll(cutter->stops);
    cutter->stops &= cutter->stops - 1;
    return stop;
}

/* The line begins at `next`, and must end in a line feed. */
static inline void cutter_begin_line(CellCutter *cutter) {
    cutter->block = cutter->next;
    cutter->stops = find_stops(cutter);
}

typedef enum { CUT_CELL, CUT_LAST_CELL, CUT_NOT_SIMPLE } Cut;

/* After the last two, `next` is the next line. A cell, and the byte after it, may be changed. */
static inline Cut cutter_take(CellCutter *cutter, Cell *cell) {
    char *stop = take_stop(cutter);
    *cell = (Cell){cutter->next, (size_t)(stop - cutter->next)};
    bool is_simple = *stop != '"';
    if (!is_simple && cell->length == 0) {
        while (*(stop = take_stop(cutter)) == cutter->delimiter) {
        }
        *cell = (Cell){cell->text + 1, (size_t)(stop - cell->text - 1)};
        is_simple = *stop == '"' && (stop[1] == cutter->delimiter || stop[1] == '\n');
        stop = is_simple ? take_stop(cutter) : stop;
    }
    while (!is_simple && *stop != '\n') {
        stop = take_stop(cutter);
    }
    cutter->next = stop + 1;
    return !is_simple ? CUT_NOT_SIMPLE : *stop == '\n' ? CUT_LAST_CELL : CUT_CELL;
}
