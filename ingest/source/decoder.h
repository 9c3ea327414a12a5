/* Bytes to text: UTF-8 with no byte-order mark, in which every line ends in a line feed. */
#pragma once

#include "ingest/source/bytes.h"

typedef struct Decoder Decoder;

/* A byte-order mark wins over `encoding`. With neither, the text is UTF-8 or UTF-16, and bytes
 * that are not valid UTF-8 are read as Windows-1252. */
MUST_CHECK Decoder *decoder_new(Bytes *bytes, const char *encoding, GError **error);
void decoder_free(Decoder *decoder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Decoder, decoder_free)

bool decoder_knows(const char *encoding);

/* Decodes the next `size` bytes onto the end of `text`. */
MUST_CHECK bool decoder_read(Decoder *decoder, size_t size, GString *text, GError **error);
bool decoder_is_done(const Decoder *decoder);
double decoder_share_done(const Decoder *decoder);

/* A decoder of its own, for any thread, of `size` bytes and the rest of their last line. They begin
 * at `offset`, which is 0 or as the last call left it. NULL at the end, and where that rest is
 * longer than `size` or has no line feed. */
Decoder *decoder_cut_part(const Decoder *whole, size_t size, size_t *offset);

/* Takes in what the part has seen, and jumps to its end. False if it has read past that already. */
bool decoder_pass_part(Decoder *whole, const Decoder *part);

/* Whether some bytes so far were taken for Windows-1252, and how much they look like it; or
 * whether they look like UTF-8 though another encoding was given. */
typedef enum { GUESS_NONE, GUESS_LIKELY, GUESS_DOUBTFUL, GUESS_OVERRULED } EncodingGuess;

EncodingGuess decoder_guess(const Decoder *decoder);
const char *decoder_encoding(const Decoder *decoder);
