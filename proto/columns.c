#include "proto/columns.h"

#include "proto/wire.h"

#include <string.h>
#include <xxhash.h>

// A column has three parts. Runs in the deep and above say where they end. Runs in the skin
// say how thick they are, so that the same soil on a slope is the same pattern.
enum {
    PART_DEEP,  // up to the last hollow under the ground
    PART_SKIN,  // the solid cells down from the ground's top
    PART_ABOVE, // water, trees and whatever else is above
    PART_COUNT,
};

// Where a part's pattern comes from. A column's mode byte holds one in each base-3 digit.
enum {
    FROM_PREVIOUS,
    FROM_NORTH,
    FROM_REFERENCE,
    SOURCE_COUNT,
    MODE_COUNT = SOURCE_COUNT * SOURCE_COUNT * SOURCE_COUNT,
};

enum {
    PREDICT_PLANE,  // suits slopes
    PREDICT_MEDIAN, // suits terraces and edges
    PREDICTOR_COUNT,

    MAX_HEIGHT = CHUNK_SIZE * FILL_STEPS,
    MAX_UNIT_SHIFT = 4,
    MAX_PATTERNS = PART_COUNT * CHUNK_AREA + 1, // number 0 is the empty pattern
    DICTIONARY_SLOTS = 4096,
    NEW_PATTERN = 0, // as a reference; any other is a pattern's number plus one
};

typedef struct {
    Material material;
    uint8_t extent; // the cell above the run, or in the skin a thickness
    uint8_t shape;  // of its top cell
} Run;

typedef struct {
    uint8_t count;
    Run runs[CHUNK_SIZE];
} RunList;

_Static_assert(sizeof(RunList) == 1 + 3 * CHUNK_SIZE, "a pattern is written as it lies in memory");

typedef uint16_t Patterns[PART_COUNT];

static size_t pattern_size(uint8_t run_count)
{
    return 1 + run_count * sizeof(Run);
}

static int predict(const int16_t *heights, int column, int predictor)
{
    if (column < CHUNK_SIZE)
        return column ? heights[column - 1] : 0;
    int north = heights[column - CHUNK_SIZE];
    if (column % CHUNK_SIZE == 0)
        return north;
    int west = heights[column - 1];
    int plane = west + north - heights[column - CHUNK_SIZE - 1];
    return predictor == PREDICT_PLANE ? plane : CLAMP(plane, MIN(west, north), MAX(west, north));
}

static uint16_t inherited(Patterns *patterns, int column, int part, int source)
{
    int from = column - (source == FROM_NORTH ? CHUNK_SIZE : 1);
    return from < 0 ? 0 : patterns[from][part];
}

// Packing.

typedef struct {
    Buffer *sections;
    int16_t heights[CHUNK_AREA];
    Patterns patterns[CHUNK_AREA];
    uint32_t offsets[MAX_PATTERNS]; // into the pattern section
    uint16_t slots[DICTIONARY_SLOTS];
    uint16_t pattern_count;
} Packer;

static void find_runs(const Chunk *chunk, int base, RunList *list)
{
    uint32_t tops = column_run_ends(&chunk->material[base]) | column_nonzero(&chunk->shape[base]);
    for (list->count = 0; tops; tops &= tops - 1) {
        int y = __builtin_ctz(tops);
        list->runs[list->count++] =
            (Run){chunk->material[base + y], (uint8_t)(y + 1), chunk->shape[base + y]};
    }
}

static bool is_whole_solid(Run run)
{
    return material_is_solid(run.material) && run.shape == 0;
}

// The run whose top is the ground, or -1. Any solid run would do; this choice is the smoothest.
static int find_ground(const RunList *list)
{
    int ground = list->count - 1;
    while (ground >= 0 && (!material_is_solid(list->runs[ground].material) ||
                           (ground > 0 && material_is_plant(list->runs[ground].material))))
        ground--;
    while (ground >= 0 && ground + 1 < list->count && is_whole_solid(list->runs[ground]) &&
           material_is_solid(list->runs[ground + 1].material))
        ground++;
    return ground;
}

static void copy_runs(RunList *to, const RunList *from, int first, int end)
{
    to->count = (uint8_t)MAX(end - first, 0);
    for (int i = 0; i < to->count; i++)
        to->runs[i] = from->runs[first + i];
}

// Returns the ground's height in sixteenths.
static int split_column(const RunList *list, RunList parts[PART_COUNT])
{
    int ground = find_ground(list);
    Run last = list->runs[list->count - 1];
    copy_runs(&parts[PART_ABOVE], list, ground + 1, list->count - (last.material == MATERIAL_AIR));

    RunList *skin = &parts[PART_SKIN];
    skin->count = 0;
    int next = ground;
    for (; next >= 0 && (next == ground || is_whole_solid(list->runs[next])); next--) {
        int thickness = list->runs[next].extent - (next ? list->runs[next - 1].extent : 0);
        skin->runs[skin->count++] = (Run){list->runs[next].material, (uint8_t)thickness, 0};
    }
    copy_runs(&parts[PART_DEEP], list, 0, next + 1);
    if (ground < 0)
        return 0;

    Run top = list->runs[ground];
    bool under_water =
        ground + 1 < list->count && list->runs[ground + 1].material == MATERIAL_WATER;
    // The flag means nothing to a whole cell, so there it is set as its neighbours will have it.
    skin->runs[0].shape = top.shape ? top.shape & SHAPE_FLOODED : under_water ? SHAPE_FLOODED : 0;
    skin->runs[skin->count - 1].extent = 0;
    return top.extent * FILL_STEPS - (top.shape & SHAPE_GAP);
}

static bool is_pattern(const Packer *packer, uint16_t number, const RunList *list)
{
    if (number == 0)
        return list->count == 0;
    const uint8_t *stored = packer->sections[SECTION_PATTERNS].items + packer->offsets[number];
    return stored[0] == list->count && memcmp(stored, list, pattern_size(list->count)) == 0;
}

static uint16_t refer_to(Packer *packer, const RunList *list)
{
    size_t size = pattern_size(list->count);
    size_t slot = XXH3_64bits(list, size) % DICTIONARY_SLOTS;
    while (packer->slots[slot] && !is_pattern(packer, packer->slots[slot], list))
        slot = (slot + 1) % DICTIONARY_SLOTS;

    uint16_t number = list->count ? packer->slots[slot] : 0;
    uint64_t reference = number + 1;
    if (list->count && !number) {
        reference = NEW_PATTERN;
        number = packer->slots[slot] = packer->pattern_count++;
        packer->offsets[number] = (uint32_t)packer->sections[SECTION_PATTERNS].count;
        buffer_append(&packer->sections[SECTION_PATTERNS], list, size);
    }
    Wire references = wire_writer(&packer->sections[SECTION_REFERENCES]);
    wire_varint(&references, &reference);
    return number;
}

// Returns the column's mode.
static uint8_t pack_column(Packer *packer, const Chunk *chunk, int column)
{
    RunList list;
    RunList parts[PART_COUNT];
    find_runs(chunk, column * CHUNK_SIZE, &list);
    packer->heights[column] = (int16_t)split_column(&list, parts);

    int mode = 0;
    for (int part = 0, digit = 1; part < PART_COUNT; part++, digit *= SOURCE_COUNT) {
        int source = FROM_PREVIOUS;
        while (source < FROM_REFERENCE &&
               !is_pattern(packer, inherited(packer->patterns, column, part, source), &parts[part]))
            source++;
        packer->patterns[column][part] = source == FROM_REFERENCE
                                             ? refer_to(packer, &parts[part])
                                             : inherited(packer->patterns, column, part, source);
        mode += source * digit;
    }
    return (uint8_t)mode;
}

static void pack_heights(int16_t *heights, Buffer *section)
{
    unsigned bits = 1U << MAX_UNIT_SHIFT;
    for (int column = 0; column < CHUNK_AREA; column++)
        bits |= (unsigned)heights[column];
    int unit_shift = __builtin_ctz(bits);
    for (int column = 0; column < CHUNK_AREA; column++)
        heights[column] = (int16_t)(heights[column] >> unit_shift);

    uint16_t residuals[PREDICTOR_COUNT][CHUNK_AREA];
    int cost[PREDICTOR_COUNT] = {0}; // roughly, in bits
    for (int predictor = 0; predictor < PREDICTOR_COUNT; predictor++) {
        for (int column = 0; column < CHUNK_AREA; column++) {
            uint32_t residual = zigzag(heights[column] - predict(heights, column, predictor));
            residuals[predictor][column] = (uint16_t)residual;
            cost[predictor] += 32 - __builtin_clz(residual * 2 + 1);
        }
    }
    int best = cost[PREDICT_MEDIAN] <= cost[PREDICT_PLANE] ? PREDICT_MEDIAN : PREDICT_PLANE;

    Wire wire = wire_writer(section);
    wire_u8(&wire, &(uint8_t){(uint8_t)unit_shift});
    wire_u8(&wire, &(uint8_t){(uint8_t)best});
    for (int column = 0; column < CHUNK_AREA; column++)
        wire_varint(&wire, &(uint64_t){residuals[best][column]});
}

static bool repeats_previous(const Chunk *chunk, int column)
{
    const Material *materials = &chunk->material[cell_index(column, 0, 0)];
    const uint8_t *shapes = &chunk->shape[cell_index(column, 0, 0)];
    return column > 0 && memcmp(materials, materials - CHUNK_SIZE, CHUNK_SIZE) == 0 &&
           memcmp(shapes, shapes - CHUNK_SIZE, CHUNK_SIZE) == 0;
}

void columns_pack(const Chunk *chunk, Buffer sections[SECTION_COUNT])
{
    for (int section = 0; section < SECTION_COUNT; section++)
        sections[section].count = 0;
    Packer packer = {.sections = sections, .pattern_count = 1};
    uint8_t *modes = buffer_extend(&sections[SECTION_MODES], CHUNK_AREA);
    for (int column = 0; column < CHUNK_AREA; column++) {
        if (repeats_previous(chunk, column)) {
            modes[column] = FROM_PREVIOUS;
            packer.heights[column] = packer.heights[column - 1];
            memcpy(packer.patterns[column], packer.patterns[column - 1], sizeof(Patterns));
        } else {
            modes[column] = pack_column(&packer, chunk, column);
        }
    }
    pack_heights(packer.heights, &sections[SECTION_HEIGHTS]);
}

// Unpacking.

typedef struct {
    Wire wire;
    int16_t heights[CHUNK_AREA];
    Patterns patterns[CHUNK_AREA];
    Bytes runs[MAX_PATTERNS];
    uint16_t pattern_count;
} Unpacker;

static void unpack_heights(Wire *wire, int16_t *heights)
{
    uint8_t unit_shift;
    uint8_t predictor;
    wire_u8(wire, &unit_shift);
    wire_u8(wire, &predictor);
    wire_require(wire, unit_shift <= MAX_UNIT_SHIFT && predictor < PREDICTOR_COUNT);
    for (int column = 0; column < CHUNK_AREA && !wire->failed; column++) {
        uint64_t residual;
        wire_varint(wire, &residual);
        int height = predict(heights, column, predictor) + unzigzag((uint16_t)residual);
        wire_require(wire,
                     residual <= UINT16_MAX && height >= 0 && height <= MAX_HEIGHT >> unit_shift);
        heights[column] = (int16_t)height;
    }
    for (int column = 0; column < CHUNK_AREA && !wire->failed; column++)
        heights[column] = (int16_t)(heights[column] << unit_shift);
}

static uint16_t unpack_reference(Unpacker *unpacker)
{
    uint64_t reference;
    wire_varint(&unpacker->wire, &reference);
    wire_require(&unpacker->wire, reference <= unpacker->pattern_count);
    return reference == NEW_PATTERN ? unpacker->pattern_count++ : (uint16_t)(reference - 1);
}

static void unpack_references(Unpacker *unpacker, Bytes modes)
{
    for (int column = 0; column < CHUNK_AREA && !unpacker->wire.failed; column++) {
        int mode = modes.data[column];
        wire_require(&unpacker->wire, mode < MODE_COUNT);
        for (int part = 0; part < PART_COUNT; part++, mode /= SOURCE_COUNT)
            unpacker->patterns[column][part] =
                mode % SOURCE_COUNT == FROM_REFERENCE
                    ? unpack_reference(unpacker)
                    : inherited(unpacker->patterns, column, part, mode % SOURCE_COUNT);
    }
}

static void unpack_patterns(Unpacker *unpacker)
{
    unpacker->runs[0] = (Bytes){0};
    for (int number = 1; number < unpacker->pattern_count; number++) {
        uint8_t count;
        wire_u8(&unpacker->wire, &count);
        wire_require(&unpacker->wire, count <= CHUNK_SIZE);
        wire_bytes(&unpacker->wire, &unpacker->runs[number], count * sizeof(Run));
    }
}

// A column being painted from the bottom up. Each run paints a whole column's worth of cells, which
// is one vector store, and the next run paints over the excess.
typedef struct {
    Material material[2 * CHUNK_SIZE];
    uint8_t *shape;
    int top;
} Brush;

static bool paint(Brush *brush, Run run)
{
    if (run.extent <= brush->top || run.extent > CHUNK_SIZE)
        return false;
    memset(&brush->material[brush->top], run.material, CHUNK_SIZE);
    brush->shape[run.extent - 1] = run.shape;
    brush->top = run.extent;
    return run.shape == 0 || (material_is_solid(run.material) && (run.shape & SHAPE_GAP) &&
                              run.shape <= (SHAPE_GAP | SHAPE_FLOODED));
}

static Run run_at(Bytes runs, size_t offset)
{
    return (Run){runs.data[offset], runs.data[offset + 1], runs.data[offset + 2]};
}

static bool paint_runs(Brush *brush, Bytes runs)
{
    for (size_t offset = 0; offset < runs.size; offset += sizeof(Run))
        if (!paint(brush, run_at(runs, offset)))
            return false;
    return true;
}

static bool paint_skin(Brush *brush, Bytes runs, int height)
{
    Run layers[CHUNK_SIZE];
    int count = 0;
    int extent = (height + FILL_STEPS - 1) / FILL_STEPS;
    int gap = extent * FILL_STEPS - height;
    for (size_t offset = 0; offset < runs.size; offset += sizeof(Run)) {
        Run run = run_at(runs, offset);
        uint8_t shape = offset == 0 && gap ? (uint8_t)(gap | run.shape) : 0;
        layers[count++] = (Run){run.material, (uint8_t)MAX(extent, 0), shape};
        extent -= run.extent;
    }
    while (count > 0)
        if (!paint(brush, layers[--count]))
            return false;
    return true;
}

bool columns_unpack(Bytes packed, Chunk *chunk)
{
    Unpacker unpacker;
    unpacker.wire = wire_reader(packed);
    unpacker.pattern_count = 1;
    Bytes modes;
    wire_bytes(&unpacker.wire, &modes, CHUNK_AREA);
    unpack_heights(&unpacker.wire, unpacker.heights);
    unpack_references(&unpacker, modes);
    unpack_patterns(&unpacker);
    if (unpacker.wire.failed || unpacker.wire.in.size > 0)
        return false;

    memset(chunk->shape, 0, sizeof chunk->shape);
    for (int column = 0; column < CHUNK_AREA; column++) {
        const uint16_t *patterns = unpacker.patterns[column];
        int base = column * CHUNK_SIZE;
        Brush brush = {.shape = &chunk->shape[base]};
        if (!paint_runs(&brush, unpacker.runs[patterns[PART_DEEP]]) ||
            !paint_skin(&brush, unpacker.runs[patterns[PART_SKIN]], unpacker.heights[column]) ||
            !paint_runs(&brush, unpacker.runs[patterns[PART_ABOVE]]))
            return false;
        memset(&brush.material[brush.top], MATERIAL_AIR, CHUNK_SIZE);
        memcpy(&chunk->material[base], brush.material, CHUNK_SIZE);
    }
    return true;
}
