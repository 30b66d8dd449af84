#include "common/pool.h"

#include "common/memory.h"
#include "common/right_of_way.h"

#include <assert.h>
#include <pthread.h>
#include <sched.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_OVERTAKING = 3, // urgent jobs in a row, so that a stream of them cannot stop the rest
};

typedef struct {
    Job *first, *last;
} JobQueue;

typedef struct {
    Pool *pool;
    pthread_t thread;
    int index;
} Worker;

struct Pool {
    Worker *workers;
    int worker_count;
    size_t pending;
    const Wakeup *on_finish;

    pthread_mutex_t lock; // guards what follows
    pthread_cond_t submitted, finished;
    JobQueue urgent, ordinary, done;
    int overtaken; // times, the first ordinary job
    int niceness;
    bool stopping;
};

static void queue_push(JobQueue *queue, Job *job)
{
    job->next = NULL;
    *(queue->first ? &queue->last->next : &queue->first) = job;
    queue->last = job;
}

static Job *queue_pop(JobQueue *queue)
{
    Job *job = queue->first;
    if (job)
        queue->first = job->next;
    return job;
}

static Job *next_job(Pool *pool)
{
    bool overtakes =
        pool->urgent.first && pool->ordinary.first && pool->overtaken < MOST_OVERTAKING;
    pool->overtaken = overtakes ? pool->overtaken + 1 : 0;
    return queue_pop(overtakes || !pool->ordinary.first ? &pool->urgent : &pool->ordinary);
}

// On Linux this applies to the calling thread alone.
static bool change_niceness(int from, int to)
{
    if (to == POOL_IDLE)
        return pthread_setschedparam(pthread_self(), SCHED_IDLE, &(struct sched_param){0}) == 0;
    return nice(to - from) != -1;
}

static void *worker_main(void *argument)
{
    Worker *worker = argument;
    Pool *pool = worker->pool;
    int niceness = 0;
    pthread_mutex_lock(&pool->lock);
    while (!pool->stopping) {
        Job *job = next_job(pool);
        if (!job) {
            pthread_cond_wait(&pool->submitted, &pool->lock);
            continue;
        }
        int wanted = pool->niceness;
        pthread_mutex_unlock(&pool->lock);
        if (niceness != wanted && change_niceness(niceness, wanted))
            niceness = wanted;
        right_of_way_yield();
        job->ran = !job->cancelled;
        if (job->ran)
            job->run(job, worker->index);
        pthread_mutex_lock(&pool->lock);
        bool first = !pool->done.first;
        queue_push(&pool->done, job);
        pthread_cond_signal(&pool->finished);
        if (first) {
            // The owner may take this core as it wakes, and must not find the lock held.
            pthread_mutex_unlock(&pool->lock);
            wakeup_signal(pool->on_finish);
            pthread_mutex_lock(&pool->lock);
        }
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

int pool_default_threads(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

Pool *pool_create(int threads, const Wakeup *on_finish, Error *error)
{
    Pool *pool = NEW(Pool);
    pool->workers = NEW_ARRAY(Worker, threads);
    pool->on_finish = on_finish;
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->submitted, NULL);
    pthread_cond_init(&pool->finished, NULL);
    for (int i = 0; i < threads; i++) {
        Worker *worker = &pool->workers[i];
        *worker = (Worker){.pool = pool, .index = i};
        int status = pthread_create(&worker->thread, NULL, worker_main, worker);
        if (status != 0) {
            error_set(error, "cannot start %d worker threads: %s", threads, strerror(status));
            pool_destroy(pool);
            return NULL;
        }
        pool->worker_count++;
    }
    return pool;
}

void pool_destroy(Pool *pool)
{
    if (!pool)
        return;
    assert(pool->pending == 0);
    pthread_mutex_lock(&pool->lock);
    pool->stopping = true;
    pthread_cond_broadcast(&pool->submitted);
    pthread_mutex_unlock(&pool->lock);
    for (int i = 0; i < pool->worker_count; i++)
        pthread_join(pool->workers[i].thread, NULL);
    pthread_cond_destroy(&pool->finished);
    pthread_cond_destroy(&pool->submitted);
    pthread_mutex_destroy(&pool->lock);
    free(pool->workers);
    free(pool);
}

void pool_set_niceness(Pool *pool, int niceness)
{
    pthread_mutex_lock(&pool->lock);
    pool->niceness = niceness;
    pthread_mutex_unlock(&pool->lock);
}

int pool_threads(const Pool *pool)
{
    return pool->worker_count;
}

size_t pool_pending(const Pool *pool)
{
    return pool->pending;
}

void pool_submit(Pool *pool, Job *job)
{
    pool->pending++;
    pthread_mutex_lock(&pool->lock);
    queue_push(job->urgent ? &pool->urgent : &pool->ordinary, job);
    pthread_mutex_unlock(&pool->lock);
    pthread_cond_signal(&pool->submitted);
}

static Job *take_finished(Pool *pool, bool wait)
{
    if (pool->pending == 0)
        return NULL;
    pthread_mutex_lock(&pool->lock);
    while (wait && !pool->done.first)
        pthread_cond_wait(&pool->finished, &pool->lock);
    Job *job = queue_pop(&pool->done);
    pthread_mutex_unlock(&pool->lock);
    pool->pending -= job != NULL;
    return job;
}

Job *pool_collect(Pool *pool)
{
    return take_finished(pool, false);
}

Job *pool_wait(Pool *pool)
{
    return take_finished(pool, true);
}
