/* The transient solution of a continuous-time Markov chain, p(t) = p(0) exp(Qt).
 *
 * Short spans use Jensen's uniformisation, summed until its weights underflow. Long ones use
 * repeated squares of a short span's matrix. Neither ever subtracts, so each probability keeps its
 * relative precision down to about 1e-290, however stiff the chain. A square costs states^3. */
#pragma once

#include "core/error.h"

typedef struct Chain Chain;

Chain *chain_new(guint states);
void chain_free(Chain *chain);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Chain, chain_free)

/* The rate is finite and not negative. Add all before the first advance. */
void chain_add(Chain *chain, guint from, guint to, double rate);

/* Moves a distribution on by a finite time. Times that are powers of two are the cheapest. */
void chain_advance(Chain *chain, double *distribution, double hours);
