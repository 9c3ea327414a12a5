#include "core/work_queue.h"

/* The stages have a serial part, so more threads than this gain nothing. */
enum { MOST_THREADS = 8, TASKS_PER_THREAD = 3 };

struct WorkQueue {
    GMutex lock;
    GCond has_work;
    GCond has_result;
    GQueue given;   /* all that were not taken back; only the caller's thread uses it */
    GQueue waiting; /* those not yet begun */
    bool is_closing;
    guint depth;
    GPtrArray *helpers;
};

/* Needs the lock, and lets go of it while the task runs. */
static bool run_next(WorkQueue *queue) {
    Task *task = g_queue_pop_head(&queue->waiting);
    if (task == NULL) {
        return false;
    }
    g_mutex_unlock(&queue->lock);
    task->run(task);
    g_mutex_lock(&queue->lock);
    task->is_done = true;
    g_cond_signal(&queue->has_result);
    return true;
}

static gpointer help(gpointer data) {
    WorkQueue *queue = data;
    g_mutex_lock(&queue->lock);
    while (!queue->is_closing) {
        if (!run_next(queue)) {
            g_cond_wait(&queue->has_work, &queue->lock);
        }
    }
    g_mutex_unlock(&queue->lock);
    return NULL;
}

WorkQueue *work_queue_new(guint threads) {
    WorkQueue *queue = g_new0(WorkQueue, 1);
    g_mutex_init(&queue->lock);
    g_cond_init(&queue->has_work);
    g_cond_init(&queue->has_result);
    queue->helpers = g_ptr_array_new();
    threads = threads > 0 ? threads : MIN(g_get_num_processors(), MOST_THREADS);
    for (guint i = 1; i < threads; i++) {
        /* If the system has no thread to spare, the caller's does the work. */
        GThread *helper = g_thread_try_new("outscore", help, queue, NULL);
        if (helper != NULL) {
            g_ptr_array_add(queue->helpers, helper);
        }
    }
    return queue;
}

void work_queue_free(WorkQueue *queue) {
    if (queue == NULL) {
        return;
    }
    g_mutex_lock(&queue->lock);
    queue->is_closing = true;
    g_cond_broadcast(&queue->has_work);
    g_mutex_unlock(&queue->lock);
    for (guint i = 0; i < queue->helpers->len; i++) {
        g_thread_join(g_ptr_array_index(queue->helpers, i));
    }
    g_ptr_array_unref(queue->helpers);
    g_cond_clear(&queue->has_work);
    g_cond_clear(&queue->has_result);
    g_mutex_clear(&queue->lock);
    g_free(queue);
}

void work_queue_give(WorkQueue *queue, Task *task) {
    task->is_done = false;
    g_queue_push_tail(&queue->given, task);
    g_mutex_lock(&queue->lock);
    g_queue_push_tail(&queue->waiting, task);
    g_cond_signal(&queue->has_work);
    g_mutex_unlock(&queue->lock);
}

void work_queue_deepen(WorkQueue *queue, guint tasks) {
    queue->depth = queue->helpers->len > 0 ? tasks : 0;
}

bool work_queue_is_full(const WorkQueue *queue) {
    return queue->given.length >= MAX(queue->depth, TASKS_PER_THREAD * (queue->helpers->len + 1));
}

Task *work_queue_take(WorkQueue *queue) {
    Task *task = g_queue_pop_head(&queue->given);
    g_mutex_lock(&queue->lock);
    while (task != NULL && !task->is_done) {
        if (!run_next(queue)) {
            g_cond_wait(&queue->has_result, &queue->lock);
        }
    }
    g_mutex_unlock(&queue->lock);
    return task;
}
