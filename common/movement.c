#include "common/movement.h"

#include "common/point.h"
#include "common/world_height.h"

#include <math.h>

// Speeds are in m/s, accelerations in m/s^2, and a grip is the share of the difference between the
// wished and the present velocity that one step makes up.
#define GRAVITY 26.0
#define JUMP_SPEED 8.6 // clears 1.3 m
#define TERMINAL_SPEED 70.0
#define SWIM_SPEED 3.2
#define SINK_SPEED 0.7
#define GROUND_GRIP 0.3
#define AIR_GRIP 0.08
#define WATER_GRIP 0.12
#define REST_SPEED 0.02 // slower than this is standing still
#define STEP_HEIGHT 1.0 // metres that a walker climbs without jumping
#define WAIST_HEIGHT 0.7
#define SKIN 1e-6 // metres by which a body may touch a voxel without being in it
// Faster flight is not checked against the land, which would have to be built all along its path.
#define FASTEST_COLLIDING_SPEED 1000.0

enum {
    AXIS_X,
    AXIS_Y,
    AXIS_Z,
};

static const double below_centre[3] = {BODY_HALF_WIDTH, 0, BODY_HALF_WIDTH};
static const double above_centre[3] = {BODY_HALF_WIDTH, BODY_HEIGHT, BODY_HALF_WIDTH};

static double *point_axis(Point *point, int axis)
{
    return axis == AXIS_X ? &point->x : axis == AXIS_Y ? &point->y : &point->z;
}

static Space space_at(LandProbe land, VoxelPos voxel)
{
    if (voxel_in_world(voxel))
        return land.space_at(land.context, voxel);
    return voxel.y < world_end_y() ? SPACE_SOLID : SPACE_AIR; // a floor and walls, but no roof
}

static bool box_has(LandProbe land, VoxelBox box, Space space)
{
    for (int32_t z = box.min.z; z <= box.max.z; z++)
        for (int32_t x = box.min.x; x <= box.max.x; x++)
            for (int32_t y = box.min.y; y <= box.max.y; y++)
                if (space_at(land, (VoxelPos){x, y, z}) == space)
                    return true;
    return false;
}

VoxelBox body_box(Point position)
{
    double half = BODY_HALF_WIDTH - SKIN;
    Point min = {position.x - half, position.y + SKIN, position.z - half};
    Point max = {position.x + half, position.y + BODY_HEIGHT - SKIN, position.z + half};
    return (VoxelBox){voxel_of_point(min), voxel_of_point(max)};
}

Point body_clamp_position(Point position)
{
    return (Point){
        CLAMP(position.x, WORLD_MIN_X + BODY_HALF_WIDTH, WORLD_END_X - BODY_HALF_WIDTH),
        CLAMP(position.y, WORLD_MIN_Y, MOVE_CEILING),
        CLAMP(position.z, WORLD_MIN_Z + BODY_HALF_WIDTH, WORLD_END_Z - BODY_HALF_WIDTH),
    };
}

bool body_fits(Point position, LandProbe land)
{
    return !box_has(land, body_box(position), SPACE_SOLID);
}

bool body_step_across(Body *body, LandProbe land)
{
    Point raised = body->position;
    raised.y = floor(raised.y + SKIN) + STEP_HEIGHT;
    if (body_fits(body->position, land))
        return true;
    if (!body_fits(raised, land))
        return false;
    body->position = raised;
    return true;
}

// Moves along one axis, up to the first layer of voxels with a solid in it. False if one was hit.
// The voxels that the body starts in are not tested, so a buried body can get out.
static bool sweep(LandProbe land, Point *position, int axis, double distance)
{
    double *coordinate = point_axis(position, axis);
    VoxelBox layer = body_box(*position);
    int32_t *low = voxel_coordinate(&layer.min, axis);
    int32_t *high = voxel_coordinate(&layer.max, axis);
    bool forward = distance > 0;
    double target = *coordinate + distance;

    for (int32_t at = forward ? *high + 1 : *low - 1;; at += forward ? 1 : -1) {
        double contact = forward ? at - above_centre[axis] : at + 1 + below_centre[axis];
        if (distance == 0 || (forward ? target <= contact : target >= contact)) {
            *coordinate = target;
            return true;
        }
        *low = *high = at;
        if (box_has(land, layer, SPACE_SOLID)) {
            *coordinate = contact;
            return false;
        }
    }
}

// Climbs onto a ledge that stopped the body, if there is room above it.
static bool step_up(LandProbe land, Point *position, int axis, double distance)
{
    Point raised = *position;
    if (!sweep(land, &raised, AXIS_Y, floor(position->y + SKIN) + STEP_HEIGHT - position->y) ||
        !sweep(land, &raised, axis, distance))
        return false;
    *position = raised;
    return true;
}

static void slide(Body *body, LandProbe land, bool may_climb)
{
    for (int axis = AXIS_X; axis <= AXIS_Z; axis += AXIS_Z) {
        double *speed = point_axis(&body->velocity, axis);
        double target = *point_axis(&body->position, axis) + *speed * MOVE_STEP_SECONDS;
        if (sweep(land, &body->position, axis, *speed * MOVE_STEP_SECONDS))
            continue;
        double left = target - *point_axis(&body->position, axis);
        if (!may_climb || !step_up(land, &body->position, axis, left))
            *speed = 0;
    }
    bool free = sweep(land, &body->position, AXIS_Y, body->velocity.y * MOVE_STEP_SECONDS);
    body->on_ground = !free && body->velocity.y < 0;
    if (!free)
        body->velocity.y = 0;
}

static Point capped(Point velocity, double top_speed)
{
    double speed = point_length(velocity);
    return point_scale(velocity, speed > top_speed ? top_speed / speed : 1);
}

static void fly(Body *body, const MoveInput *input, double top_speed, LandProbe land)
{
    body->velocity = capped((Point){input->x, input->y, input->z}, top_speed);
    if (input->mode == MOVE_FLY && point_length(body->velocity) <= FASTEST_COLLIDING_SPEED) {
        slide(body, land, false);
        return;
    }
    body->position = point_add(body->position, point_scale(body->velocity, MOVE_STEP_SECONDS));
    body->on_ground = false;
}

static double approach(double speed, double wish, double grip)
{
    double next = speed + (wish - speed) * grip;
    return wish == 0 && fabs(next) < REST_SPEED ? 0 : next;
}

static void accelerate_on_foot(Body *body, const MoveInput *input)
{
    Point *velocity = &body->velocity;
    Point wish =
        capped((Point){input->x, 0, input->z}, body->in_water ? SWIM_SPEED : BODY_RUN_SPEED);
    double grip = body->in_water ? WATER_GRIP : body->on_ground ? GROUND_GRIP : AIR_GRIP;
    velocity->x = approach(velocity->x, wish.x, grip);
    velocity->z = approach(velocity->z, wish.z, grip);

    if (body->in_water) {
        double rise = input->y > 0 ? SWIM_SPEED : input->y < 0 ? -SWIM_SPEED : -SINK_SPEED;
        velocity->y = approach(velocity->y, rise, WATER_GRIP);
    } else if (body->on_ground && input->y > 0) {
        velocity->y = JUMP_SPEED;
    } else {
        velocity->y -= GRAVITY * MOVE_STEP_SECONDS;
    }
    // A flyer who drops out of flight does not keep the speed.
    *velocity = capped(*velocity, TERMINAL_SPEED);
}

// A step covers less than two metres, so this keeps a walker out of land that has not arrived. Land
// arrives in whole chunks, so the corners speak for all between them.
static bool is_known_around(LandProbe land, VoxelBox box)
{
    VoxelBox reach = box_grown(box, 2);
    VoxelPos low = reach.min, high = reach.max;
    bool one_chunk = chunk_key(chunk_of_voxel(low, 0)) == chunk_key(chunk_of_voxel(high, 0));
    for (int corner = 0; corner < (one_chunk ? 1 : 8); corner++) {
        VoxelPos voxel = {corner & 1 ? high.x : low.x, corner & 2 ? high.y : low.y,
                          corner & 4 ? high.z : low.z};
        if (space_at(land, voxel) == SPACE_UNKNOWN)
            return false;
    }
    return true;
}

static void walk(Body *body, const MoveInput *input, LandProbe land)
{
    VoxelBox box = body_box(body->position);
    if (!is_known_around(land, box))
        return;
    // Whoever is buried, by a teleport or a fill, rises to the surface.
    if (box_has(land, box, SPACE_SOLID)) {
        body->position.y = box.min.y + 1;
        body->velocity = (Point){0};
        body->on_ground = false;
        return;
    }
    Point waist = {body->position.x, body->position.y + WAIST_HEIGHT, body->position.z};
    body->in_water = space_at(land, voxel_of_point(waist)) == SPACE_WATER;
    bool may_climb = body->on_ground || box_has(land, box, SPACE_WATER);
    accelerate_on_foot(body, input);
    slide(body, land, may_climb);
}

void body_step(Body *body, const MoveInput *input, double top_speed, LandProbe land)
{
    body->yaw = input->yaw;
    body->pitch = input->pitch;
    body->mode = input->mode;
    if (input->mode == MOVE_WALK) {
        walk(body, input, land);
    } else {
        body->in_water = false;
        fly(body, input, top_speed, land);
    }
    body->position = body_clamp_position(body->position);
}

bool land_raycast(LandProbe land, Point origin, Point direction, double range, RayHit *hit)
{
    VoxelPos voxel = voxel_of_point(origin);
    double next[3]; // distances along the ray to the next voxel on each axis
    for (int axis = AXIS_X; axis <= AXIS_Z; axis++) {
        double slope = *point_axis(&direction, axis);
        double border = *voxel_coordinate(&voxel, axis) + (slope > 0);
        next[axis] = slope == 0 ? INFINITY : (border - *point_axis(&origin, axis)) / slope;
    }
    for (;;) {
        int axis = next[AXIS_X] < next[AXIS_Y] ? AXIS_X : AXIS_Y;
        axis = next[AXIS_Z] < next[axis] ? AXIS_Z : axis;
        if (next[axis] > range)
            return false;
        double slope = *point_axis(&direction, axis);
        Face heading = (Face)(axis * 2 + (slope > 0));
        voxel = voxel_neighbour(voxel, heading);
        next[axis] += 1 / fabs(slope);
        if (voxel_in_world(voxel) && space_at(land, voxel) == SPACE_SOLID) {
            *hit = (RayHit){voxel, heading ^ 1};
            return true;
        }
    }
}
