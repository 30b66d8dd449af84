// Turns a player's controls into the body's fixed steps, and those into a camera that moves
// smoothly at any frame rate. Plain data, with no SDL and no connection.
#pragma once

#include "common/movement.h"

// Each axis is -1, 0 or 1.
typedef struct {
    int forward, right, up;
    bool run;
} Controls;

typedef struct {
    double yaw, pitch;
    MoveMode mode;
    int gear;        // which of the flying speeds
    Point velocity;  // of flight, on its way to the wished one
    double unspent;  // seconds that no step has covered yet
    Point last_step; // metres
    double eye_drop; // metres by which the eye still trails a ledge that was climbed
} Controller;

// Takes over a body as it is.
Controller controller_for(const Body *body);

// In degrees, to the right and upwards.
void controller_turn(Controller *controller, double yaw, double pitch);
void controller_shift_gear(Controller *controller, int steps);
// Metres a second.
double controller_flying_speed(const Controller *controller, bool boosted, double top_speed);

// Lets time pass, and returns how many steps to take. For each of them, get its input, step the
// body, and report where that took it.
int controller_advance(Controller *controller, double seconds);
MoveInput controller_input(Controller *controller, Controls controls, double top_speed);
void controller_stepped(Controller *controller, const Body *before, const Body *after);

// Between the last two steps. A body that was moved by other means takes the eye with it at once.
Point controller_eye(const Controller *controller, const Body *body);
// Metres a second, over the last step.
double controller_speed(const Controller *controller);
// For a body that the server has lifted onto a ledge: eases the eye up from where it last was.
void controller_lifted(Controller *controller, const Body *body, Point last_eye);
