/* The sections of the page, in order. Each appends its markup. */
#pragma once

#include "report/html/markup.h"
#include "report/result/result.h"

void section_summary(GString *out, const Result *result);
void section_contract(GString *out, const Result *result);
void section_incidents(GString *out, const Result *result);
void section_loss(GString *out, const Result *result);
MUST_CHECK bool section_sites(GString *out, const Result *result, GError **error);
void section_witness(GString *out, const Result *result);
void section_service(GString *out, const Result *result);
void section_checks(GString *out, const Result *result);
void section_outlook(GString *out, const Result *result);
void section_scenarios_links(GString *out, const Result *result);
void section_scenarios(GString *out, const Result *result);
void section_data(GString *out, const Result *result);
