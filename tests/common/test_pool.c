#include "common/pool.h"
#include "tests/support/test.h"

#include <poll.h>
#include <semaphore.h>

typedef struct {
    Job job;
    sem_t *started, *gate;
} GatedJob;

static void run_gated(Job *job, int worker)
{
    (void)worker;
    GatedJob *gated = CONTAINER_OF(job, GatedJob, job);
    if (gated->gate) {
        sem_post(gated->started);
        sem_wait(gated->gate);
    }
}

TEST(urgent_jobs_overtake_and_cancelled_ones_come_back_unrun)
{
    sem_t started;
    sem_t gate;
    sem_init(&started, 0, 0);
    sem_init(&gate, 0, 0);
    Error error;
    Wakeup wakeup;
    ck_assert(wakeup_open(&wakeup, &error));
    Pool *pool = pool_create(1, &wakeup, &error);
    GatedJob blocker = {{.run = run_gated}, &started, &gate};
    GatedJob ordinary = {.job = {.run = run_gated}};
    GatedJob urgent = {.job = {.run = run_gated, .urgent = true}};
    pool_submit(pool, &blocker.job);
    sem_wait(&started);
    pool_submit(pool, &ordinary.job);
    pool_submit(pool, &urgent.job);
    ordinary.job.cancelled = true;
    ck_assert_ptr_null(pool_collect(pool));
    sem_post(&gate);

    ck_assert_int_eq(poll(&(struct pollfd){wakeup.fd, POLLIN, 0}, 1, -1), 1);
    ck_assert_ptr_eq(pool_wait(pool), &blocker.job);
    ck_assert_ptr_eq(pool_wait(pool), &urgent.job);
    ck_assert_ptr_eq(pool_wait(pool), &ordinary.job);
    ck_assert(urgent.job.ran && !ordinary.job.ran);
    ck_assert_ptr_null(pool_wait(pool));
    pool_destroy(pool);
    wakeup_close(&wakeup);
}

TEST(a_stream_of_urgent_jobs_leaves_every_fourth_turn_to_the_others)
{
    sem_t started;
    sem_t gate;
    sem_init(&started, 0, 0);
    sem_init(&gate, 0, 0);
    Pool *pool = pool_create(1, NULL, &(Error){0});
    GatedJob blocker = {{.run = run_gated}, &started, &gate};
    GatedJob jobs[11];
    pool_submit(pool, &blocker.job);
    sem_wait(&started);
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        jobs[i] = (GatedJob){.job = {.run = run_gated, .urgent = i >= 2}};
        pool_submit(pool, &jobs[i].job);
    }
    sem_post(&gate);

    ck_assert_ptr_eq(pool_wait(pool), &blocker.job);
    char order[COUNT_OF(jobs) + 1] = "";
    for (size_t i = 0; i < COUNT_OF(jobs); i++)
        order[i] = pool_wait(pool)->urgent ? 'u' : '-';
    ck_assert_str_eq(order, "uuu-uuu-uuu");
    pool_destroy(pool);
}
