/* The stress model's rates, service times and stresses, from their text. */
#pragma once

#include "cli/parameters/given.h"
#include "model/stress/job_harm.h"
#include "model/stress/rate.h"

/* A number, or a file of steps that repeats after `period` hours unless that is 0. */
MUST_CHECK Rate *workload_rate(Given given, double period, GError **error);

/* See job_harm. */
MUST_CHECK RunningIntegral *workload_harm(Given service, Given stress, GError **error);
