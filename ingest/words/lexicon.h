/* Words of several languages, each of which stands for some flags. */
#pragma once

#include <glib.h>
#include <stdint.h>

/* English, Spanish, Portuguese, French, German, Indonesian. */
enum { LANGUAGE_COUNT = 6 };

/* Words are spelt as text_words gives them, with spaces between. */
typedef struct {
    uint64_t flags;
    const char *words[LANGUAGE_COUNT];
} LexiconEntry;

typedef struct {
    const LexiconEntry *entries;
    size_t count;
    GHashTable *index; /* built on first use */
} Lexicon;

/* The flags of exactly this word or phrase; 0 if it is not known. */
uint64_t lexicon_find(Lexicon *lexicon, const char *word, size_t length);

/* Also knows words that are run together, and a stem of five letters or more within a word. */
uint64_t lexicon_find_within(Lexicon *lexicon, const char *word, size_t length);
