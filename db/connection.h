/* An open database. Only this folder sees inside it, through query.h. */
#pragma once

typedef struct Db Db;
