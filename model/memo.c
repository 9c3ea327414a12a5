#include "model/memo.h"

static guint hash_entry(gconstpointer entry) {
    return memo_hash(((const MemoEntry *)entry)->key);
}

static gboolean have_same_key(gconstpointer a, gconstpointer b) {
    return ((const MemoEntry *)a)->key == ((const MemoEntry *)b)->key;
}

Memo *memo_new(void) {
    return g_hash_table_new_full(hash_entry, have_same_key, g_free, NULL);
}

MemoEntry *memo_find(Memo *memo, uint64_t key) {
    return g_hash_table_lookup(memo, &(MemoEntry){key, 0});
}

double memo_keep(Memo *memo, uint64_t key, double value) {
    g_hash_table_add(memo, g_memdup2(&(MemoEntry){key, value}, sizeof(MemoEntry)));
    return value;
}
