#include "client/bot/swarm.h"

#include "client/bot/drone.h"
#include "common/clock.h"
#include "common/json.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/resource.h>
#include <unistd.h>

#define CALL_SECONDS 0.01   // between one bot's call and the next one's, unless a ramp is given
#define DRAIN_SECONDS 10.0  // at the end, for edits that are still out
#define ROUND_SECONDS 0.002 // packets and turns gather for this long, so that few wakes serve many

enum {
    SPARE_FILES = 64,
    EVENTS_PER_ROUND = 512,
};

typedef struct {
    Drone *drone;
    double next_turn;
} Member;

typedef struct {
    ARRAY(Member) members;
    int epoll;
    bool editing;
    SwarmTally tally;
} Swarm;

static void take_turns(Swarm *swarm)
{
    double now = clock_now();
    ARRAY_EACH (member, &swarm->members) {
        if (now < member->next_turn)
            continue;
        member->next_turn = MAX(member->next_turn + DRONE_TURN_SECONDS, now);
        if (drone_take_turn(member->drone, swarm->editing, clock_now()))
            epoll_ctl(swarm->epoll, EPOLL_CTL_ADD, drone_fd(member->drone),
                      &(struct epoll_event){EPOLLIN, {.ptr = member->drone}});
    }
}

static void run_until(Swarm *swarm, double end)
{
    const SwarmTally *tally = &swarm->tally;
    while (clock_now() < end && tally->dropped + tally->failed < (int)swarm->members.count &&
           (swarm->editing || tally->open_edits > 0)) {
        double round_end = clock_now() + ROUND_SECONDS;
        struct epoll_event events[EVENTS_PER_ROUND];
        int count = epoll_wait(swarm->epoll, events, EVENTS_PER_ROUND, 0);
        for (int i = 0; i < count; i++)
            drone_receive(events[i].data.ptr, clock_now());
        take_turns(swarm);
        double rest = round_end - clock_now();
        if (rest > 0)
            clock_sleep(rest);
    }
}

// Each bot has a socket of its own.
static void allow_sockets(int count)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur < (rlim_t)count + SPARE_FILES) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

static void summarise(const SwarmTally *tally, bool ok, Buffer *summary)
{
    buffer_printf(summary,
                  "{\"ok\":%s,\"connected\":%d,\"dropped\":%d,\"failed\":%d,\"rejoined\":%d,"
                  "\"teleports\":%d,\"queued\":%d,\"longest_join_ms\":%.0f,",
                  ok ? "true" : "false", tally->connected, tally->dropped, tally->failed,
                  tally->rejoined, tally->teleports, tally->queued, tally->longest_join * 1000);
    buffer_printf(summary,
                  "\"edits\":%" PRIu64 ",\"edits_refused\":%d,\"edit_ms_p50\":%.1f,"
                  "\"edit_ms_p99\":%.1f,",
                  tally->edit_times.count, tally->refused_edits,
                  histogram_quantile(&tally->edit_times, 0.5) * 1000,
                  histogram_quantile(&tally->edit_times, 0.99) * 1000);
    buffer_printf(summary,
                  "\"bytes\":%" PRIu64 ",\"complete\":%d,\"bytes_per_second_when_complete\":%.0f",
                  tally->bytes, tally->complete,
                  tally->settled_seconds > 0 ? tally->settled_bytes / tally->settled_seconds : 0);
    if (!ok) {
        buffer_printf(summary, ",\"error\":");
        json_string(summary, tally->first_trouble.message);
    }
    buffer_printf(summary, "}");
}

static void fly_swarm(Swarm *swarm, const SwarmDesc *desc)
{
    for (int i = 0; i < desc->count; i++)
        ARRAY_PUSH(&swarm->members, (Member){.drone = drone_create(desc, i, &swarm->tally)});
    // Even those who call at once are spread over one turn, as players' frames would be.
    double ramp = desc->ramp >= 0 ? MAX(desc->ramp, DRONE_TURN_SECONDS)
                                  : MIN(CALL_SECONDS * desc->count, desc->seconds / 2);
    double start = clock_now();
    for (int i = 0; i < desc->count; i++)
        swarm->members.items[i].next_turn = start + ramp * i / desc->count;

    run_until(swarm, start + desc->seconds);
    swarm->editing = false;
    run_until(swarm, clock_now() + DRAIN_SECONDS);
    double end = clock_now();
    ARRAY_EACH (member, &swarm->members)
        drone_destroy(member->drone, end);
    ARRAY_FREE(&swarm->members);
}

bool swarm_run(const SwarmDesc *desc, Buffer *summary, Error *error)
{
    allow_sockets(desc->count);
    Swarm swarm = {.epoll = epoll_create1(EPOLL_CLOEXEC), .editing = true};
    if (swarm.epoll >= 0) {
        fly_swarm(&swarm, desc);
        close(swarm.epoll);
    } else {
        swarm.tally.failed = desc->count;
        error_set(&swarm.tally.first_trouble, "cannot watch sockets: %s", strerror(errno));
    }
    bool ok = swarm.tally.dropped + swarm.tally.failed == 0;
    summarise(&swarm.tally, ok, summary);
    *error = swarm.tally.first_trouble;
    return ok;
}
