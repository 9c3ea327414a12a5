/* SAIFI, SAIDI and CAIDI: the interruptions that the mean user had in the window. */
#pragma once

#include "report/result/result.h"

MUST_CHECK bool indices_score(Db *db, Result *result, GError **error);
