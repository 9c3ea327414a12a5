/* SAIFI, SAIDI and CAIDI: the interruptions that the mean user had in the window. */
#pragma once

#include "report/result/result.h"

void indices_score(Result *result);
