// Here a Float4 mostly has a value for each pixel of a group.
#include "client/occlusion/canvas.h"

#include <string.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE = 2 * MIB,
    LINE_PIXELS = 16, // in a line of the cache
    VOXEL_TEXELS = TILE_SIZE / TILE_VOXELS,
};

// Three values that change evenly over the picture: how far across and up the quad a pixel is, each
// times its depth, and that depth.
typedef struct {
    Float4 at_origin, per_column, per_row; // a lane for each
    Float4 farthest, nearest;              // depths
} Plane;

// Where on the quad the pixels are, from 0 to 1.
typedef struct {
    Float4 across, up;
    Float4 fold; // how far past the diagonal, where the driver's two triangles would meet
    Float4 depth;
} Spots;

// A value at the first corner, and what each of those three adds to it.
typedef struct {
    Float4 first, across, up, fold;
} Blend;

// What the face of a close voxel has besides its colour.
typedef struct {
    const Tile *tile;
    int first_column, first_row; // of its texels
    Blend strength;
    // From the middle, going nowhere, back or on: by the way up, and then by the way across.
    Float4 light[3][3];
} Detail;

void canvas_free(Canvas *canvas)
{
    free(canvas->memory);
    *canvas = (Canvas){0};
}

void canvas_shape(Canvas *canvas, int width, int height)
{
    if (width == canvas->width && height == canvas->height)
        return;
    canvas_free(canvas);
    // An odd number of lines, or the pixels of a column would compete for a few places in the
    // cache.
    int stride = ((width + LINE_PIXELS - 1) / LINE_PIXELS | 1) * LINE_PIXELS;
    size_t pixels = (size_t)stride * height;
    // With small pages each row is on one of its own, and finding those takes longer than painting.
    size_t bytes =
        (pixels * (sizeof(uint32_t) + sizeof(float)) + HUGE_PAGE - 1) & -(size_t)HUGE_PAGE;
    uint8_t *memory = NEW_ARRAY(uint8_t, bytes + HUGE_PAGE);
    void *start = memory + -(uintptr_t)memory % HUGE_PAGE;
    madvise(start, bytes, MADV_HUGEPAGE);
    *canvas = (Canvas){width, height, stride, start, (float *)start + pixels, memory};
}

static size_t pixel_at(const Canvas *canvas, int x, int y)
{
    return (size_t)(canvas->height - 1 - y) * canvas->stride + x;
}

void canvas_erase(Canvas *canvas, PixelBox box)
{
    for (int y = box.y; y < box.end_y; y++)
        memset(&canvas->depths[pixel_at(canvas, box.x, y)], 0, (box.end_x - box.x) * sizeof(float));
}

static bool row_is_blank(const Canvas *canvas, PixelBox box, int y)
{
    const float *depths = &canvas->depths[pixel_at(canvas, box.x, y)];
    size_t others = (size_t)(box.end_x - box.x - 1) * sizeof *depths;
    return depths[0] == 0 && memcmp((const void *)depths, (const void *)(depths + 1), others) == 0;
}

PixelBox canvas_painted_box(const Canvas *canvas, PixelBox box)
{
    while (!pixel_box_is_empty(box) && row_is_blank(canvas, box, box.y))
        box.y++;
    while (!pixel_box_is_empty(box) && row_is_blank(canvas, box, box.end_y - 1))
        box.end_y--;
    return box;
}

void canvas_prefetch(const Canvas *canvas, const Span *spans, size_t count)
{
    for (const Span *span = spans; span < spans + count; span++) {
        int column = span->columns ? __builtin_ctzll(span->columns) : 0;
        size_t pixel = pixel_at(canvas, span->left + column, span->row);
        __builtin_prefetch(&canvas->colours[pixel], 1);
        __builtin_prefetch(&canvas->depths[pixel], 1);
    }
}

// Turns x, y and z into across, up and the normal.
static inline Float4 on_face(Float4 vector, Face face)
{
    return face < FACE_DOWN    ? SHUFFLE(vector, 2, 1, 0, 0)
           : face < FACE_NORTH ? SHUFFLE(vector, 0, 2, 1, 1)
                               : SHUFFLE(vector, 0, 1, 2, 2);
}

// Takes a ray, or a change in one, to a plane's values.
static inline Float4 along_ray(Float4 ray, Float4 corner, Float4 scales)
{
    return (ray - corner * (Float4){1, 1, 0, 0} * (ray[2] / corner[2])) * scales;
}

static inline Plane plane_of(const QuadSeen *seen)
{
    const Projector *projector = seen->projector;
    const DrawPlace *place = seen->place;
    Face face = quad_face(seen->quad);
    Float4 origin = {place->origin[0], place->origin[1], place->origin[2]};
    Float4 corner = on_face(origin + span_in_cells(quad_corner(seen->quad)) * place->cell_size -
                                projector->eye_fraction,
                            face);
    Float4 size = on_face(span_in_cells(quad_size(seen->quad)) * place->cell_size, face);
    Float4 scales = NEAR_PLANE / __builtin_shufflevector(size, corner, 0, 1, 6, 6);
    Float4 depths = NEAR_PLANE / seen->distances;
    Float4 ends = float4_least(depths, -depths, depths, -depths);
    return (Plane){along_ray(on_face(projector->first_ray, face), corner, scales),
                   along_ray(on_face(projector->ray_per_column, face), corner, scales),
                   along_ray(on_face(projector->ray_per_row, face), corner, scales),
                   float4_of(ends[0]), float4_of(-ends[1])};
}

static inline Float4 clamp(Float4 values, Float4 least, Float4 most)
{
    return float4_min(float4_max(values, least), most);
}

// A quad that is seen nearly edge-on magnifies every rounding, so all is kept within bounds.
static inline Spots spots_at(const Plane *plane, Float4 row_start, Float4 columns)
{
    const Float4 zero = float4_of(0), nearly_one = float4_of(0.9999F);
    Float4 depth = row_start[2] + plane->per_column[2] * columns, scale = 1 / depth;
    Float4 across =
        clamp((row_start[0] + plane->per_column[0] * columns) * scale, zero, nearly_one);
    Float4 up = clamp((row_start[1] + plane->per_column[1] * columns) * scale, zero, nearly_one);
    return (Spots){across, up, float4_max(across + up - 1, zero),
                   clamp(depth, plane->farthest, plane->nearest)};
}

static inline Blend blend_of(Float4 corners)
{
    Float4 first = float4_of(corners[0]), across = corners[1] - first, up = corners[2] - first;
    return (Blend){first, across, up, corners[3] - first - across - up};
}

static inline Float4 blend_at(const Blend *blend, Spots spots)
{
    return (blend->first + blend->across * spots.across) +
           (blend->up * spots.up + blend->fold * spots.fold);
}

static Detail detail_of(const QuadSeen *seen, const QuadLook *look)
{
    Float4 voxel = on_face(span_in_cells(quad_corner(seen->quad)), quad_face(seen->quad));
    Detail detail = {look->tile, (int)voxel[0] % TILE_VOXELS * VOXEL_TEXELS,
                     (int)voxel[1] % TILE_VOXELS * VOXEL_TEXELS, blend_of(look->tile_strength),
                     .light = {{float4_of(look->middle_light)}}};
    Float4 edges = look->edge_light - look->middle_light;
    Float4 corners = look->corner_light - look->middle_light - SHUFFLE(edges, 0, 1, 0, 1) -
                     SHUFFLE(edges, 2, 2, 3, 3);
    for (int end = 0; end < 2; end++) {
        detail.light[0][1 + end] = float4_of(edges[end]);
        detail.light[1 + end][0] = float4_of(edges[2 + end]);
        detail.light[1][1 + end] = float4_of(corners[end]);
        detail.light[2][1 + end] = float4_of(corners[2 + end]);
    }
    return detail;
}

// `way` is from -1 to 1.
static inline Float4 from_middle(Float4 middle, Float4 back, Float4 on, Float4 way)
{
    return middle - back * float4_min(way, float4_of(0)) + on * float4_max(way, float4_of(0));
}

static inline Float4 light_at(const Detail *detail, Spots spots)
{
    const Float4(*light)[3] = detail->light;
    Float4 across = 2 * spots.across - 1;
    return from_middle(from_middle(light[0][0], light[0][1], light[0][2], across),
                       from_middle(light[1][0], light[1][1], light[1][2], across),
                       from_middle(light[2][0], light[2][1], light[2][2], across),
                       2 * spots.up - 1);
}

// The mipmap whose texels are nearest in size to a pixel in the middle of the group.
static inline int level_at(const Plane *plane, Spots spots)
{
    Float4 changes = __builtin_shufflevector(plane->per_column, plane->per_row, 0, 4, 1, 5) -
                     __builtin_shufflevector(plane->per_column, plane->per_row, 2, 6, 2, 6) *
                         __builtin_shufflevector(spots.across, spots.up, 1, 1, 5, 5);
    changes *= VOXEL_TEXELS / spots.depth[1];
    changes *= changes;
    changes += SHUFFLE(changes, 2, 3, 0, 1);
    // A float's leading bits are its logarithm.
    int exponent = ((Int4)float4_max(changes, SHUFFLE(changes, 1, 0, 1, 0)))[0] >> 23;
    return CLAMP((exponent - 126) / 2, 0, TILE_LEVELS - 1);
}

static inline Int4 texels_at(const Detail *detail, int level, Spots spots)
{
    Int4 columns =
        detail->first_column + __builtin_convertvector(spots.across * VOXEL_TEXELS, Int4);
    Int4 rows = detail->first_row + __builtin_convertvector(spots.up * VOXEL_TEXELS, Int4);
    Int4 at = (rows >> level << (TILE_LEVELS - 1 - level)) + (columns >> level);
    const int32_t *texels = (const int32_t *)detail->tile->levels[level];
    return (Int4){texels[at[0]], texels[at[1]], texels[at[2]], texels[at[3]]};
}

SPECIALISED Int4 colours_at(const Plane *plane, const Blend colour[3], const Detail *detail,
                            Spots spots)
{
    Int4 texels = {0};
    Float4 plain = {0}, textured = {0};
    if (detail) {
        Float4 light = light_at(detail, spots);
        Float4 strength = light * blend_at(&detail->strength, spots);
        texels = texels_at(detail, detail->tile->has_mipmaps ? level_at(plane, spots) : 0, spots);
        plain = light - strength;
        textured = strength * (1.0F / 128);
    }
    Int4 packed = (Int4){0} + ~0xFFFFFF;
#pragma GCC unroll 3
    for (int channel = 0; channel < 3; channel++) {
        int shift = 16 - 8 * channel;
        Float4 value = blend_at(&colour[channel], spots);
        if (detail)
            value = float4_min(value * (plain + textured * float4_from(texels >> shift & 0xFF)),
                               float4_of(UINT8_MAX));
        packed |= __builtin_convertvector(value + 0.5F, Int4) << shift;
    }
    return packed;
}

static inline void store_where(Int4 mask, void *pixels, Int4 values)
{
    Int4 old;
    memcpy(&old, pixels, sizeof old);
    old ^= (old ^ values) & mask;
    memcpy(pixels, &old, sizeof old);
}

SPECIALISED size_t paint(const Canvas canvas, const CoverageBuffer *coverage, const QuadSeen *seen,
                         const QuadLook *look, const Detail *detail)
{
    const Plane plane = plane_of(seen);
    Blend colour[3];
#pragma GCC unroll 3
    for (int channel = 0; channel < 3; channel++)
        colour[channel] =
            blend_of(clamp(look->colour[channel], float4_of(0), float4_of(1)) * UINT8_MAX);
    const Int4 bits = {1, 2, 4, 8};
    Int4 counts = {0};
    for (const Span *span = seen->spans, *end = span + seen->span_count; span < end; span++) {
        Float4 row_start = plane.at_origin + plane.per_row * (float)span->row;
        size_t row = pixel_at(&canvas, 0, span->row);
        for (uint64_t open = coverage_open_in(coverage, span); open;) {
            int first = __builtin_ctzll(open) & -GROUP_PIXELS, x = span->left + first;
            Spots spots = spots_at(&plane, row_start, (float)x + (Float4){0, 1, 2, 3});
            Float4 depths;
            memcpy(&depths, &canvas.depths[row + x], sizeof depths);
            Int4 mask = (((int32_t)(open >> first & 0xF) & bits) == bits) & (spots.depth > depths);
            store_where(mask, &canvas.depths[row + x], (Int4)spots.depth);
            store_where(mask, &canvas.colours[row + x], colours_at(&plane, colour, detail, spots));
            counts -= mask;
            open &= ~(UINT64_C(0xF) << first);
        }
    }
    return (size_t)counts[0] + counts[1] + counts[2] + counts[3];
}

size_t canvas_paint(Canvas *canvas, const CoverageBuffer *coverage, const QuadSeen *seen,
                    const QuadLook *look)
{
    if (!look->tile)
        return paint(*canvas, coverage, seen, look, NULL);
    Detail detail = detail_of(seen, look);
    return paint(*canvas, coverage, seen, look, &detail);
}
