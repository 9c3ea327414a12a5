#pragma once

/* Gives freed memory back to the system, if there is much. A stage that frees many small blocks
 * leaves them with the allocator, where the next stage's large arrays can't use them. */
void memory_give_back(void);
