/* The figures of one scope as JSON. */
#pragma once

#include "report/format/json_value.h"
#include "report/result/result.h"

json_t *json_of_score(const Result *result, const Score *score);
json_t *json_of_test(const Test *test);

/* Puts the value under `key`, and its interval under `interval_key`. */
void json_put_prediction(json_t **object, const char *key, const char *interval_key,
                         Prediction prediction);
