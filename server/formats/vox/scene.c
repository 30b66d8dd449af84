#include "server/formats/vox/scene.h"

#include "proto/wire.h"

#include <string.h>

enum {
    ID_SIZE = 4,
    NUMBERS_TEXT_SIZE = 64,
};

// What the dictionaries of nodes, frames and layers may say.
typedef struct {
    bool hidden;
    Transform transform;
} Attributes;

static bool is_text(Bytes bytes, const char *text)
{
    return bytes_equal(bytes, (Bytes){(const uint8_t *)text, strlen(text)});
}

static int32_t read_int(Wire *wire)
{
    int32_t value = 0;
    wire_i32(wire, &value);
    return value;
}

static Bytes read_bytes(Wire *wire, size_t size)
{
    Bytes bytes = {0};
    wire_bytes(wire, &bytes, size);
    return bytes;
}

// A count, and then that many items.
static Bytes read_items(Wire *wire, size_t item_size)
{
    return read_bytes(wire, (uint32_t)read_int(wire) * item_size);
}

static bool parse_integers(Bytes bytes, int64_t *numbers, int count)
{
    char text[NUMBERS_TEXT_SIZE] = "";
    if (bytes.size == 0 || bytes.size >= sizeof text)
        return false;
    memcpy(text, bytes.data, bytes.size);
    char *end = text;
    for (int i = 0; i < count; i++) {
        const char *start = end;
        numbers[i] = strtoll(start, &end, 10);
        if (end == start || numbers[i] < INT32_MIN || numbers[i] > INT32_MAX)
            return false;
    }
    return true;
}

// Two bits each say where the first two rows of the matrix have their one; three give the signs.
static bool parse_rotation(Bytes bytes, Transform *transform)
{
    int64_t packed;
    if (!parse_integers(bytes, &packed, 1))
        return false;
    int first = (int)(packed & 3);
    int second = (int)(packed >> 2 & 3);
    if (first == 3 || second == 3 || first == second)
        return false;
    transform->from[0] = first;
    transform->from[1] = second;
    transform->from[2] = 3 - first - second;
    for (int axis = 0; axis < 3; axis++)
        transform->sign[axis] = packed >> (4 + axis) & 1 ? -1 : 1;
    return true;
}

static Attributes read_attributes(Wire *wire)
{
    Attributes attributes = {.transform = TRANSFORM_IDENTITY};
    for (int32_t count = read_int(wire); count > 0 && !wire->failed; count--) {
        Bytes key = read_items(wire, 1);
        Bytes value = read_items(wire, 1);
        if (is_text(key, "_hidden"))
            attributes.hidden = is_text(value, "1");
        else if (is_text(key, "_r"))
            wire_require(wire, parse_rotation(value, &attributes.transform));
        else if (is_text(key, "_t"))
            wire_require(wire, parse_integers(value, attributes.transform.offset, 3));
    }
    return attributes;
}

// Of an animated transform or shape, only the first frame is read.
static void read_node(Scene *scene, Bytes kind, Wire *wire)
{
    uint32_t id = (uint32_t)read_int(wire);
    bool unique = !map_get(&scene->nodes, id);
    wire_require(wire, unique);
    if (!unique)
        return;
    Node *node = NEW(Node);
    *node = (Node){.transform = TRANSFORM_IDENTITY, .model = -1, .layer = -1};
    map_put(&scene->nodes, id, node);

    node->hidden = read_attributes(wire).hidden;
    if (is_text(kind, "nTRN")) {
        node->children = read_bytes(wire, sizeof(int32_t));
        read_int(wire); // reserved
        node->layer = read_int(wire);
        if (read_int(wire) > 0)
            node->transform = read_attributes(wire).transform;
    } else if (is_text(kind, "nGRP")) {
        node->children = read_items(wire, sizeof(int32_t));
    } else if (read_int(wire) > 0) {
        node->model = read_int(wire);
        wire_require(wire, node->model >= 0);
    }
}

static void read_size(Scene *scene, Wire *wire)
{
    Model model = {0};
    for (int axis = 0; axis < 3; axis++) {
        model.size[axis] = read_int(wire);
        wire_require(wire, model.size[axis] >= 0);
    }
    ARRAY_PUSH(&scene->models, model);
}

static void read_voxels(Scene *scene, Wire *wire)
{
    Model *model = scene->models.count ? &scene->models.items[scene->models.count - 1] : NULL;
    wire_require(wire, model && !model->voxels.data);
    Bytes voxels = read_items(wire, VOX_VOXEL_SIZE);
    if (!model || wire->failed)
        return;
    model->voxels = voxels;
    for (size_t i = 0; i < voxels.size; i += VOX_VOXEL_SIZE) {
        for (int axis = 0; axis < 3; axis++)
            wire_require(wire, voxels.data[i + axis] < model->size[axis]);
    }
}

// Entry i is colour index i + 1. IMAP only orders the editor's swatches, and changes no colour.
static void read_palette(Scene *scene, Wire *wire)
{
    for (int index = 1; index < VOX_PALETTE_SIZE; index++)
        scene->palette[index] = __builtin_bswap32((uint32_t)read_int(wire)) >> 8;
}

static void read_chunk(Scene *scene, Bytes kind, Wire *wire)
{
    if (is_text(kind, "SIZE")) {
        read_size(scene, wire);
    } else if (is_text(kind, "XYZI")) {
        read_voxels(scene, wire);
    } else if (is_text(kind, "RGBA")) {
        read_palette(scene, wire);
    } else if (is_text(kind, "PACK")) {
        scene->animated = true;
    } else if (is_text(kind, "nTRN") || is_text(kind, "nGRP") || is_text(kind, "nSHP")) {
        read_node(scene, kind, wire);
    } else if (is_text(kind, "LAYR")) {
        uint32_t id = (uint32_t)read_int(wire);
        if (read_attributes(wire).hidden)
            map_put(&scene->hidden_layers, id, scene);
    }
}

typedef struct {
    Bytes kind, content, children;
} FileChunk;

static FileChunk next_chunk(Wire *wire)
{
    FileChunk chunk = {.kind = read_bytes(wire, ID_SIZE)};
    uint32_t content_size = (uint32_t)read_int(wire);
    uint32_t children_size = (uint32_t)read_int(wire);
    chunk.content = read_bytes(wire, content_size);
    chunk.children = read_bytes(wire, children_size);
    return chunk;
}

bool scene_parse(Scene *scene, Bytes file, Error *error)
{
    *scene = (Scene){0};
    for (int index = 0; index < VOX_PALETTE_SIZE; index++)
        scene->palette[index] = vox_default_colour(index);

    Wire wire = wire_reader(file);
    if (!is_text(read_bytes(&wire, ID_SIZE), "VOX "))
        return error_set(error, "not a MagicaVoxel file");
    read_int(&wire); // the version: new ones add chunks, which are skipped
    FileChunk root = next_chunk(&wire);
    if (wire.failed)
        return error_set(error, "the file is truncated");
    if (!is_text(root.kind, "MAIN"))
        return error_set(error, "not a MagicaVoxel file: it has no MAIN chunk");

    for (wire = wire_reader(root.children); wire_has_more(&wire);) {
        FileChunk chunk = next_chunk(&wire);
        if (wire.failed)
            return error_set(error, "the file is truncated or damaged");
        Wire content = wire_reader(chunk.content);
        read_chunk(scene, chunk.kind, &content);
        if (content.failed)
            return error_set(error, "the %.4s chunk at byte %td is damaged",
                             (const char *)chunk.kind.data, chunk.kind.data - file.data);
        if (scene->nodes.count + scene->models.count + scene->hidden_layers.count > VOX_MAX_NODES)
            return error_set(error, "the scene has more than %d parts", VOX_MAX_NODES);
    }
    return true;
}

void scene_free(Scene *scene)
{
    MAP_EACH (slot, &scene->nodes)
        free(slot->value);
    map_free(&scene->nodes);
    map_free(&scene->hidden_layers);
    ARRAY_FREE(&scene->models);
}
