/* Remembers a number under a 64-bit key, for the recursions and sums over states. */
#pragma once

#include "core/error.h"

#include <stdint.h>

typedef struct {
    uint64_t key;
    double value;
} MemoEntry;

/* A set of MemoEntry, which owns them. */
typedef GHashTable Memo;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Memo, g_hash_table_unref)

Memo *memo_new(void);

/* NULL if the key is new. */
MemoEntry *memo_find(Memo *memo, uint64_t key);
/* The key must be new. Returns the value. */
double memo_keep(Memo *memo, uint64_t key, double value);

/* Fibonacci hashing: GLib's own 64-bit hash ignores the upper half in some versions. */
static inline guint memo_hash(uint64_t key) {
    return (guint)((key * UINT64_C(0x9e3779b97f4a7c15)) >> 32);
}

/* A key for two indices. */
static inline uint64_t memo_pair(guint a, guint b) {
    return (uint64_t)a << 32 | b;
}
