#include "core/memory.h"

#include <stdlib.h>

#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 33)
#include <malloc.h>

/* Less is not worth the time that it takes to touch it afresh. */
enum { MUCH_BYTES = 48 << 20 };

void memory_give_back(void) {
    if (mallinfo2().fordblks > MUCH_BYTES) {
        (void)malloc_trim(0);
    }
}
#else
void memory_give_back(void) {
}
#endif
