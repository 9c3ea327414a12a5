#include "ingest/words/lexicon.h"

#include <string.h>

enum { LONGEST_WORD = 47, SHORTEST_STEM = 5, SHORTEST_PART = 2, MOST_PARTS = 3 };

static GHashTable *build_index(const Lexicon *lexicon) {
    GHashTable *index = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < lexicon->count * LANGUAGE_COUNT; i++) {
        const LexiconEntry *entry = &lexicon->entries[i / LANGUAGE_COUNT];
        const char *list = entry->words[i % LANGUAGE_COUNT];
        g_auto(GStrv) words = g_strsplit(list != NULL ? list : "", " ", 0);
        for (guint k = 0; words[k] != NULL; k++) {
            uint64_t *flags = g_hash_table_lookup(index, words[k]);
            if (flags == NULL) {
                flags = g_new0(uint64_t, 1);
                g_hash_table_insert(index, g_strdup(words[k]), flags);
            }
            *flags |= entry->flags;
        }
    }
    return index;
}

uint64_t lexicon_find(Lexicon *lexicon, const char *word, size_t length) {
    static GMutex building;
    if (g_atomic_pointer_get(&lexicon->index) == NULL) {
        g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&building);
        if (locker != NULL && lexicon->index == NULL) {
            g_atomic_pointer_set(&lexicon->index, build_index(lexicon));
        }
    }
    char key[LONGEST_WORD + 1];
    if (length > LONGEST_WORD) {
        return 0;
    }
    memcpy(key, word, length);
    key[length] = '\0';
    const uint64_t *flags = g_hash_table_lookup(lexicon->index, key);
    return flags != NULL ? *flags : 0;
}

static uint64_t find_parts(Lexicon *lexicon, const char *word, size_t length, int parts) {
    uint64_t flags = lexicon_find(lexicon, word, length);
    for (size_t cut = length; flags == 0 && parts > 1 && cut-- > SHORTEST_PART;) {
        const uint64_t head = length - cut >= SHORTEST_PART ? lexicon_find(lexicon, word, cut) : 0;
        const uint64_t tail =
            head != 0 ? find_parts(lexicon, word + cut, length - cut, parts - 1) : 0;
        flags = tail != 0 ? head | tail : 0;
    }
    return flags;
}

uint64_t lexicon_find_within(Lexicon *lexicon, const char *word, size_t length) {
    if (length > LONGEST_WORD) {
        return 0;
    }
    uint64_t flags = find_parts(lexicon, word, length, MOST_PARTS);
    if (flags != 0) {
        return flags;
    }
    /* The longest stem at each place, so that a word is not also read as its own beginning. */
    for (size_t start = 0; start + SHORTEST_STEM <= length; start++) {
        for (size_t count = length - start; count >= SHORTEST_STEM; count--) {
            const uint64_t stem = lexicon_find(lexicon, word + start, count);
            if (stem != 0) {
                flags |= stem;
                start += count - 1;
                break;
            }
        }
    }
    return flags;
}
