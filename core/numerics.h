#pragma once

/* Makes GSL return its errors, where by default it aborts. Call before using GSL. */
void numerics_init(void);
