/* Runs tasks on all cores, and hands them back in the order in which they were given, so that no
 * result depends on the number of threads. One thread gives and takes; it also lends a hand. */
#pragma once

#include "core/error.h"

/* The first member of the caller's own struct. */
typedef struct Task Task;
struct Task {
    void (*run)(Task *task);
    bool is_done;
};

typedef struct WorkQueue WorkQueue;

/* `threads` counts the caller; 0 means one for each core. */
WorkQueue *work_queue_new(guint threads);
/* Every task must have been taken back. */
void work_queue_free(WorkQueue *queue);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(WorkQueue, work_queue_free)

void work_queue_give(WorkQueue *queue, Task *task);

/* Whether enough tasks are under way to keep all threads busy. More would only hold memory. */
bool work_queue_is_full(const WorkQueue *queue);

/* Lets at least so many be under way, for a caller that is away for long at times. */
void work_queue_deepen(WorkQueue *queue, guint tasks);

/* The oldest task, once it is done; NULL if there is none. */
Task *work_queue_take(WorkQueue *queue);
