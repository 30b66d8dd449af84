#include "client/app/pilot.h"

#include "common/point.h"

#include <math.h>

#define LONGEST_FRAME_SECONDS 0.5 // after a longer stall the body does not make up the time
#define FLIGHT_GRIP 0.18          // the share of the way to the wished velocity that a step makes
#define HOVER_SPEED 0.05          // m/s: slower than this is at rest
#define BOOST 5.0
#define LEDGE_HEIGHT 0.3 // metres: more than any jump rises in a step
#define CLIMB_EASE_SECONDS 0.09

enum {
    FIRST_GEAR = 1,
};

static const double gear_speeds[] = {5, 15, 40, 100, 250, 500};

Pilot pilot_for(const Body *body)
{
    return (Pilot){.yaw = body->yaw, .pitch = body->pitch, .mode = body->mode, .gear = FIRST_GEAR};
}

void pilot_turn(Pilot *pilot, double yaw, double pitch)
{
    pilot->yaw += yaw;
    pilot->yaw -= 360 * floor(pilot->yaw / 360);
    pilot->pitch = CLAMP(pilot->pitch + pitch, -90, 90);
}

void pilot_shift_gear(Pilot *pilot, int steps)
{
    pilot->gear = CLAMP(pilot->gear + steps, 0, (int)COUNT_OF(gear_speeds) - 1);
}

double pilot_flying_speed(const Pilot *pilot, bool boosted, double top_speed)
{
    double fastest = MIN(gear_speeds[COUNT_OF(gear_speeds) - 1], top_speed);
    return MIN(gear_speeds[pilot->gear] * (boosted ? BOOST : 1), fastest);
}

int pilot_advance(Pilot *pilot, double seconds)
{
    pilot->eye_drop *= exp(-seconds / CLIMB_EASE_SECONDS);
    pilot->unspent += MIN(seconds, LONGEST_FRAME_SECONDS);
    int steps = (int)(pilot->unspent * MOVE_RATE);
    pilot->unspent -= steps * MOVE_STEP_SECONDS;
    return steps;
}

// Going two ways at once is no faster than going one.
static Point wished_velocity(Controls controls, double yaw, double pitch, double speed)
{
    Point ahead = point_from_angles(yaw, pitch);
    Point side = point_from_angles(yaw + 90, 0);
    Point way = point_add(point_scale(ahead, controls.forward), point_scale(side, controls.right));
    way.y += controls.up;
    return point_scale(point_dot(way, way) > 1 ? point_unit(way) : way, speed);
}

static Point flight_velocity(Pilot *pilot, Controls controls, double top_speed)
{
    Point wish = wished_velocity(controls, pilot->yaw, pilot->pitch,
                                 pilot_flying_speed(pilot, controls.run, top_speed));
    Point *velocity = &pilot->velocity;
    *velocity = point_add(*velocity, point_scale(point_subtract(wish, *velocity), FLIGHT_GRIP));
    if (point_distance(*velocity, wish) < HOVER_SPEED)
        *velocity = wish;
    return *velocity;
}

MoveInput pilot_input(Pilot *pilot, Controls controls, double top_speed)
{
    Point velocity;
    if (pilot->mode == MOVE_WALK) {
        Controls level = {.forward = controls.forward, .right = controls.right};
        velocity =
            wished_velocity(level, pilot->yaw, 0, controls.run ? BODY_RUN_SPEED : BODY_WALK_SPEED);
        velocity.y = controls.up;
        pilot->velocity = (Point){0};
    } else {
        velocity = flight_velocity(pilot, controls, top_speed);
    }
    return (MoveInput){(float)velocity.x, (float)velocity.y,   (float)velocity.z,
                       (float)pilot->yaw, (float)pilot->pitch, pilot->mode};
}

void pilot_stepped(Pilot *pilot, const Body *before, const Body *after)
{
    Point step = point_subtract(after->position, before->position);
    if (after->mode == MOVE_WALK && step.y > LEDGE_HEIGHT) {
        pilot->eye_drop = MIN(pilot->eye_drop + step.y, BODY_EYE_HEIGHT - LEDGE_HEIGHT);
        step.y = 0;
    }
    pilot->last_step = step;
}

Point pilot_eye(const Pilot *pilot, const Body *body)
{
    double behind = 1 - pilot->unspent * MOVE_RATE;
    Point eye = point_subtract(body_eye(body), point_scale(pilot->last_step, behind));
    eye.y -= pilot->eye_drop;
    return eye;
}

double pilot_speed(const Pilot *pilot)
{
    return point_length(pilot->last_step) * MOVE_RATE;
}
