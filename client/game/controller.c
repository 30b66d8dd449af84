#include "client/game/controller.h"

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

Controller controller_for(const Body *body)
{
    return (Controller){
        .yaw = body->yaw, .pitch = body->pitch, .mode = body->mode, .gear = FIRST_GEAR};
}

void controller_turn(Controller *controller, double yaw, double pitch)
{
    controller->yaw += yaw;
    controller->yaw -= 360 * floor(controller->yaw / 360);
    controller->pitch = CLAMP(controller->pitch + pitch, -90, 90);
}

void controller_shift_gear(Controller *controller, int steps)
{
    controller->gear = CLAMP(controller->gear + steps, 0, (int)COUNT_OF(gear_speeds) - 1);
}

double controller_flying_speed(const Controller *controller, bool boosted, double top_speed)
{
    double fastest = MIN(gear_speeds[COUNT_OF(gear_speeds) - 1], top_speed);
    return MIN(gear_speeds[controller->gear] * (boosted ? BOOST : 1), fastest);
}

int controller_advance(Controller *controller, double seconds)
{
    controller->eye_drop *= exp(-seconds / CLIMB_EASE_SECONDS);
    controller->unspent += MIN(seconds, LONGEST_FRAME_SECONDS);
    int steps = (int)(controller->unspent * MOVE_RATE);
    controller->unspent -= steps * MOVE_STEP_SECONDS;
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

static Point flight_velocity(Controller *controller, Controls controls, double top_speed)
{
    Point wish = wished_velocity(controls, controller->yaw, controller->pitch,
                                 controller_flying_speed(controller, controls.run, top_speed));
    Point *velocity = &controller->velocity;
    *velocity = point_add(*velocity, point_scale(point_subtract(wish, *velocity), FLIGHT_GRIP));
    if (point_distance(*velocity, wish) < HOVER_SPEED)
        *velocity = wish;
    return *velocity;
}

MoveInput controller_input(Controller *controller, Controls controls, double top_speed)
{
    Point velocity;
    if (controller->mode == MOVE_WALK) {
        Controls level = {.forward = controls.forward, .right = controls.right};
        velocity = wished_velocity(level, controller->yaw, 0,
                                   controls.run ? BODY_RUN_SPEED : BODY_WALK_SPEED);
        velocity.y = controls.up;
        controller->velocity = (Point){0};
    } else {
        velocity = flight_velocity(controller, controls, top_speed);
    }
    return (MoveInput){(float)velocity.x,      (float)velocity.y,        (float)velocity.z,
                       (float)controller->yaw, (float)controller->pitch, controller->mode};
}

static void ease_climb(Controller *controller, double metres)
{
    controller->eye_drop = MIN(controller->eye_drop + metres, BODY_EYE_HEIGHT - LEDGE_HEIGHT);
}

void controller_stepped(Controller *controller, const Body *before, const Body *after)
{
    Point step = point_subtract(after->position, before->position);
    if (after->mode == MOVE_WALK && step.y > LEDGE_HEIGHT) {
        ease_climb(controller, step.y);
        step.y = 0;
    }
    controller->last_step = step;
}

Point controller_eye(const Controller *controller, const Body *body)
{
    double behind = 1 - controller->unspent * MOVE_RATE;
    Point eye = point_subtract(body_eye(body), point_scale(controller->last_step, behind));
    eye.y -= controller->eye_drop;
    return eye;
}

double controller_speed(const Controller *controller)
{
    return point_length(controller->last_step) * MOVE_RATE;
}

void controller_lifted(Controller *controller, const Body *body, Point last_eye)
{
    double rise = controller_eye(controller, body).y - last_eye.y;
    if (rise > LEDGE_HEIGHT)
        ease_climb(controller, rise);
}
