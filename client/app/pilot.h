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
} Pilot;

// Takes over a body as it is.
Pilot pilot_for(const Body *body);

// In degrees, to the right and upwards.
void pilot_turn(Pilot *pilot, double yaw, double pitch);
void pilot_shift_gear(Pilot *pilot, int steps);
// Metres a second.
double pilot_flying_speed(const Pilot *pilot, bool boosted, double top_speed);

// Lets time pass, and returns how many steps to take. For each of them, get its input, step the
// body, and report where that took it.
int pilot_advance(Pilot *pilot, double seconds);
MoveInput pilot_input(Pilot *pilot, Controls controls, double top_speed);
void pilot_stepped(Pilot *pilot, const Body *before, const Body *after);

// Between the last two steps. A body that was moved by other means takes the eye with it at once.
Point pilot_eye(const Pilot *pilot, const Body *body);
// Metres a second, over the last step.
double pilot_speed(const Pilot *pilot);
