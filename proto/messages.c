#include "proto/messages.h"

#include "common/point.h"
#include "common/world_height.h"
#include "proto/codec.h"

#include <math.h>
#include <string.h>

#define DEGREES_PER_STEP (360.0F / 256) // of a figure's angles

enum {
    BODY_ON_GROUND = 1,
    BODY_IN_WATER = 2,
    FARTHEST_COORDINATE = 1 << 24, // metres, or m/s: beyond the world, but safe to round to a voxel
};

// Codes an enumeration as one byte, below `count`.
static int wire_choice(Wire *wire, int value, int count)
{
    uint8_t byte = (uint8_t)value;
    wire_u8(wire, &byte);
    wire_require(wire, byte < count);
    return wire->failed ? 0 : byte;
}

static void wire_point(Wire *wire, Point *point)
{
    wire_f64(wire, &point->x);
    wire_f64(wire, &point->y);
    wire_f64(wire, &point->z);
}

static void wire_bounded_point(Wire *wire, Point *point)
{
    wire_point(wire, point);
    wire_require(wire, point_length(*point) < FARTHEST_COORDINATE);
}

static void wire_voxel(Wire *wire, VoxelPos *voxel)
{
    wire_i32(wire, &voxel->x);
    wire_i32(wire, &voxel->y);
    wire_i32(wire, &voxel->z);
}

static void wire_gaze(Wire *wire, float *yaw, float *pitch)
{
    wire_f32(wire, yaw);
    wire_f32(wire, pitch);
    if (!wire->out && !wire->failed) {
        *yaw = fmodf(*yaw, 360);
        *pitch = CLAMP(*pitch, -90, 90);
    }
}

static void wire_view(Wire *wire, View *view)
{
    wire_i32(wire, &view->near);
    view->levels = wire_choice(wire, view->levels, LEVEL_COUNT + 1);
    wire_require(wire, view->levels > 0);
    for (int level = 0; level < view->levels; level++)
        wire_i32(wire, &view->radius[level]);
}

static void wire_lens(Wire *wire, Lens *lens)
{
    wire_gaze(wire, &lens->yaw, &lens->pitch);
    wire_f32(wire, &lens->fov);
    wire_u16(wire, &lens->width);
    wire_u16(wire, &lens->height);
    wire_u32(wire, &lens->chunks);
}

static void wire_body(Wire *wire, Body *body)
{
    wire_bounded_point(wire, &body->position);
    wire_bounded_point(wire, &body->velocity);
    wire_gaze(wire, &body->yaw, &body->pitch);
    body->mode = wire_choice(wire, (int)body->mode, MOVE_MODE_COUNT);
    uint8_t flags = (body->on_ground ? BODY_ON_GROUND : 0) | (body->in_water ? BODY_IN_WATER : 0);
    wire_u8(wire, &flags);
    body->on_ground = flags & BODY_ON_GROUND;
    body->in_water = flags & BODY_IN_WATER;
}

// False for a type that this version does not know.
static bool wire_request_fields(Wire *wire, Message *message)
{
    switch (message->type) {
    case MESSAGE_HELLO:
        wire_u16(wire, &message->hello.version);
        wire_string(wire, message->hello.name, sizeof message->hello.name);
        wire_string(wire, message->hello.password, sizeof message->hello.password);
        wire_view(wire, &message->hello.view);
        return true;
    case MESSAGE_GUEST:
        return true;
    case MESSAGE_WISH:
        wire_view(wire, &message->view);
        return true;
    case MESSAGE_LENS:
        wire_lens(wire, &message->lens);
        return true;
    case MESSAGE_HAND_LAMP:
        wire_bool(wire, &message->hand_lamp.on);
        return true;
    case MESSAGE_INPUT:
        wire_u32(wire, &message->input.epoch);
        wire_u32(wire, &message->input.sequence);
        wire_block(wire, &message->input.steps);
        return true;
    case MESSAGE_TELEPORT:
    case MESSAGE_ALIGHT:
        wire_u32(wire, &message->teleport.request);
        wire_point(wire, &message->teleport.position);
        return true;
    case MESSAGE_TRAVEL:
        wire_u32(wire, &message->teleport.request);
        wire_point(wire, &message->teleport.position);
        wire_slice(wire, &message->teleport.slice);
        return true;
    case MESSAGE_SHIFT:
        wire_u32(wire, &message->shift.request);
        wire_i32(wire, &message->shift.metres);
        return true;
    case MESSAGE_TURN:
        wire_u32(wire, &message->shift.request);
        return true;
    case MESSAGE_PEEK:
        wire_bool(wire, &message->peeking);
        return true;
    case MESSAGE_EDIT:
        wire_u32(wire, &message->edit.request);
        wire_voxel(wire, &message->edit.box.min);
        wire_voxel(wire, &message->edit.box.max);
        wire_u8(wire, &message->edit.material);
        return true;
    case MESSAGE_SAY:
        wire_u32(wire, &message->say.request);
        wire_string(wire, message->say.text, sizeof message->say.text);
        return true;
    case MESSAGE_GLOBE_ASK:
        wire_u32(wire, &message->globe_ask.held);
        wire_u32(wire, &message->globe_ask.sites_version);
        return true;
    case MESSAGE_SYNC:
        wire_u32(wire, &message->token);
        return true;
    default:
        return false;
    }
}

static void wire_imported(Wire *wire, ImportedMessage *land)
{
    VoxelBox *area = &land->area;
    wire_i32(wire, &land->end_y);
    wire_voxel(wire, &area->min);
    wire_voxel(wire, &area->max);
    wire_f64(wire, &land->frame.latitude);
    wire_f64(wire, &land->frame.longitude);
    wire_f64(wire, &land->frame.vertical_scale);
    wire_require(wire, world_end_y_is_valid(land->end_y) && box_contains(*area, area->min) &&
                           voxel_in_world((VoxelPos){area->min.x, 0, area->min.z}) &&
                           voxel_in_world((VoxelPos){area->max.x, 0, area->max.z}) &&
                           geo_frame_is_sane(land->frame));
}

static bool wire_session_fields(Wire *wire, Message *message)
{
    switch (message->type) {
    case MESSAGE_WELCOME:
        wire_u16(wire, &message->welcome.version);
        wire_u32(wire, &message->welcome.id);
        wire_bounded_point(wire, &message->welcome.spawn);
        return true;
    case MESSAGE_IMPORTED:
        wire_imported(wire, &message->imported);
        return true;
    case MESSAGE_RULES:
        message->rules.role = wire_choice(wire, (int)message->rules.role, ROLE_COUNT);
        wire_f32(wire, &message->rules.top_speed);
        wire_f32(wire, &message->rules.edit_reach);
        return true;
    case MESSAGE_CLOCK:
        wire_f64(wire, &message->clock.time_of_day);
        wire_f64(wire, &message->clock.day_seconds);
        return true;
    case MESSAGE_PLACE:
    case MESSAGE_BODY:
        wire_u32(wire, &message->body.epoch);
        wire_u32(wire, &message->body.sequence);
        wire_body(wire, &message->body.body);
        return true;
    case MESSAGE_RESULT:
        wire_u32(wire, &message->result.request);
        wire_bool(wire, &message->result.ok);
        wire_varint(wire, &message->result.revision);
        wire_string(wire, message->result.text, sizeof message->result.text);
        return true;
    case MESSAGE_CHAT:
        wire_string(wire, message->chat.name, sizeof message->chat.name);
        wire_string(wire, message->chat.text, sizeof message->chat.text);
        return true;
    case MESSAGE_NOTICE:
        wire_string(wire, message->chat.text, sizeof message->chat.text);
        return true;
    case MESSAGE_JOINED:
        wire_u32(wire, &message->player.id);
        wire_string(wire, message->player.name, sizeof message->player.name);
        return true;
    case MESSAGE_QUEUE:
        wire_u32(wire, &message->queue.place);
        wire_u32(wire, &message->queue.waiting);
        return true;
    case MESSAGE_PACE:
        wire_u8(wire, &message->pace);
        return true;
    case MESSAGE_LEFT:
        wire_u32(wire, &message->player.id);
        return true;
    case MESSAGE_COMMANDS:
        wire_block(wire, &message->commands);
        return true;
    case MESSAGE_AXIS:
        wire_f32(wire, &message->axis.shift_rate);
        wire_f32(wire, &message->axis.turn_rate);
        return true;
    case MESSAGE_BODY_SLICE:
    case MESSAGE_LAND_SLICE:
        wire_slice(wire, &message->slice);
        return true;
    case MESSAGE_LAMP_BEARER:
        wire_u32(wire, &message->hand_lamp.id);
        wire_bool(wire, &message->hand_lamp.on);
        return true;
    case MESSAGE_FIGURES:
    case MESSAGE_FIGURES_AWAY:
        wire_block(wire, &message->figures);
        return true;
    default:
        return false;
    }
}

static bool wire_terrain_fields(Wire *wire, Message *message)
{
    switch (message->type) {
    case MESSAGE_RINGS:
        wire_view(wire, &message->view);
        return true;
    case MESSAGE_LOAD:
    case MESSAGE_UNLOAD:
    case MESSAGE_PROMOTE:
    case MESSAGE_DEMOTE:
        message->batch.level = (uint8_t)wire_choice(wire, message->batch.level, LEVEL_COUNT);
        wire_block(wire, &message->batch.entries);
        return true;
    case MESSAGE_DELTA:
        wire_chunk_pos(wire, &(ChunkPos){0}, &message->delta.pos);
        wire_varint(wire, &message->delta.revision);
        wire_block(wire, &message->delta.changes);
        return true;
    case MESSAGE_PEEKED:
        wire_slice(wire, &message->peeked.slice);
        wire_chunk_pos(wire, &(ChunkPos){0}, &message->peeked.pos);
        wire_block(wire, &message->peeked.payload);
        wire_require(wire, message->peeked.payload.size <= PAYLOAD_MAX_SIZE);
        return true;
    case MESSAGE_PROGRESS:
        wire_u32(wire, &message->progress.missing);
        wire_u32(wire, &message->progress.wanted);
        return true;
    case MESSAGE_GLOBE:
        wire_u32(wire, &message->globe.topology);
        wire_u32(wire, &message->globe.first);
        wire_block(wire, &message->globe.piece);
        return true;
    case MESSAGE_SITES:
        wire_u32(wire, &message->sites.version);
        wire_block(wire, &message->sites.entries);
        return true;
    case MESSAGE_LIGHTS:
        wire_square(wire, &message->lights.square);
        wire_bool(wire, &message->lights.more);
        wire_block(wire, &message->lights.entries);
        return true;
    case MESSAGE_SYNCED:
        wire_u32(wire, &message->token);
        return true;
    default:
        return false;
    }
}

static void wire_near_voxel(Wire *wire, VoxelPos *voxel)
{
    wire_voxel(wire, voxel);
    wire_require(wire, point_length((Point){voxel->x, voxel->y, voxel->z}) < FARTHEST_COORDINATE);
}

static bool wire_tool_fields(Wire *wire, Message *message)
{
    switch (message->type) {
    case MESSAGE_TOOLS:
        wire_f32(wire, &message->tools.reach);
        wire_u32(wire, &message->tools.volume);
        return true;
    case MESSAGE_SELECTION:
        for (int corner = 0; corner < 2; corner++) {
            wire_bool(wire, &message->selection.has_corner[corner]);
            wire_near_voxel(wire, &message->selection.corners[corner]);
        }
        wire_bool(wire, &message->selection.turned);
        return true;
    case MESSAGE_CLIPBOARD:
        wire_near_voxel(wire, &message->clipboard.box.min);
        wire_near_voxel(wire, &message->clipboard.box.max);
        message->clipboard.level =
            (uint8_t)wire_choice(wire, message->clipboard.level, ROOT_LEVEL + 1);
        wire_block(wire, &message->clipboard.payload);
        wire_require(wire, message->clipboard.payload.size <= PAYLOAD_MAX_SIZE);
        return true;
    case MESSAGE_TASK:
        wire_u32(wire, &message->task.request);
        wire_f32(wire, &message->task.progress);
        return true;
    default:
        return false;
    }
}

static bool wire_fields(Wire *wire, Message *message)
{
    return wire_request_fields(wire, message) || wire_session_fields(wire, message) ||
           wire_terrain_fields(wire, message) || wire_tool_fields(wire, message);
}

void message_write(Buffer *packet, Message *message)
{
    Wire wire = wire_writer(packet);
    uint8_t type = (uint8_t)message->type;
    uint32_t length = 0;
    wire_u8(&wire, &type);
    wire_u32(&wire, &length);
    size_t start = packet->count;
    wire_fields(&wire, message);
    length = (uint32_t)(packet->count - start);
    memcpy(packet->items + start - sizeof length, &length, sizeof length);
}

bool message_read(Wire *packet, Message *message)
{
    if (!wire_has_more(packet))
        return false;
    uint8_t type;
    uint32_t length;
    Wire fields = {0};
    wire_u8(packet, &type);
    wire_u32(packet, &length);
    wire_bytes(packet, &fields.in, length);

    memset(message, 0, sizeof *message);
    message->type = type;
    if (!wire_fields(&fields, message))
        message->type = MESSAGE_UNKNOWN;
    packet->failed |= fields.failed;
    return !packet->failed;
}

void wire_command(Wire *wire, CommandEntry *command)
{
    wire_string(wire, command->name, sizeof command->name);
    wire_string(wire, command->group, sizeof command->group);
    wire_string(wire, command->usage, sizeof command->usage);
    wire_string(wire, command->kinds, sizeof command->kinds);
}

void wire_slice(Wire *wire, Slice *slice)
{
    wire_bool(wire, &slice->turned);
    wire_i32(wire, &slice->hidden);
    wire_require(wire, slice_in_world(*slice));
}

void wire_step(Wire *wire, MoveInput *input)
{
    input->mode = wire_choice(wire, wire->out ? (int)input->mode : 0, MOVE_MODE_COUNT);
    wire_f32(wire, &input->x);
    wire_f32(wire, &input->y);
    wire_f32(wire, &input->z);
    wire_gaze(wire, &input->yaw, &input->pitch);
}

void wire_change(Wire *wire, VoxelChange *change)
{
    wire_u16(wire, &change->index);
    wire_require(wire, change->index < CHUNK_VOLUME);
    wire_u8(wire, &change->material);
}

static void wire_coarse_coordinate(Wire *wire, double *metres)
{
    int32_t units = wire->out ? (int32_t)lround(*metres * FIGURE_UNITS) : 0;
    wire_i32(wire, &units);
    *metres = (double)units / FIGURE_UNITS;
}

static void wire_coarse_angle(Wire *wire, float *degrees)
{
    uint8_t steps = wire->out ? (uint8_t)lroundf(*degrees / DEGREES_PER_STEP) : 0;
    wire_u8(wire, &steps);
    *degrees = (float)(int8_t)steps * DEGREES_PER_STEP;
}

void wire_figure(Wire *wire, FigureEntry *figure)
{
    wire_u32(wire, &figure->id);
    wire_coarse_coordinate(wire, &figure->position.x);
    wire_coarse_coordinate(wire, &figure->position.y);
    wire_coarse_coordinate(wire, &figure->position.z);
    wire_coarse_angle(wire, &figure->yaw);
    wire_coarse_angle(wire, &figure->pitch);
    figure->mode = wire_choice(wire, wire->out ? (int)figure->mode : 0, MOVE_MODE_COUNT);
}

static void wire_difference(Wire *wire, int32_t previous, int32_t *value)
{
    uint64_t coded = wire->out ? zigzag(*value - previous) : 0;
    wire_varint(wire, &coded);
    wire_require(wire, coded < FARTHEST_COORDINATE);
    *value = wire->failed ? 0 : previous + unzigzag((uint32_t)coded);
}

void wire_chunk_pos(Wire *wire, ChunkPos *previous, ChunkPos *pos)
{
    wire_difference(wire, previous->x, &pos->x);
    wire_difference(wire, previous->y, &pos->y);
    wire_difference(wire, previous->z, &pos->z);
    pos->level = previous->level;
    wire_require(wire, chunk_in_world(*pos));
    *previous = *pos;
}

void wire_load(Wire *wire, LoadEntry *entry)
{
    uint64_t stamp = wire->out ? entry->revision << 1 | entry->near : 0;
    wire_varint(wire, &stamp);
    entry->revision = stamp >> 1;
    entry->near = stamp & 1;
    wire_block(wire, &entry->payload);
    wire_require(wire, entry->payload.size <= PAYLOAD_MAX_SIZE);
}
