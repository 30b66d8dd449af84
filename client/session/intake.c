#include "client/session/intake.h"

#include "common/util.h"

// For each frame. The whole leaves room within 1 ms for the step that runs over.
#define WHOLE_SECONDS 0.00075
#define RECEIVE_SECONDS 0.00055
#define LEAST_MERGE_SECONDS 0.0001

#define USUAL_FRAME_SECONDS (1.0 / 60)
#define SLOW_FRAME_SECONDS (1.0 / 30)
#define SLOWEST_FRAME_SECONDS 1.0

// Land comes as fast to a slow machine as to any, so its frames give the same share of their time.
// One slow frame is only a hitch, which a larger budget would prolong.
void intake_begin(Intake *intake, double now)
{
    double interval = MIN(now - intake->updated_at, SLOWEST_FRAME_SECONDS);
    double steady = MIN(interval, intake->last_interval);
    intake->frames = steady < SLOW_FRAME_SECONDS ? 1 : (int)(steady / USUAL_FRAME_SECONDS);
    intake->updated_at = now;
    intake->last_interval = interval;
}

double intake_receive_seconds(const Intake *intake)
{
    return intake->frames * RECEIVE_SECONDS;
}

double intake_merge_seconds(const Intake *intake, double received)
{
    return MAX(intake->frames * WHOLE_SECONDS - received, intake->frames * LEAST_MERGE_SECONDS);
}
