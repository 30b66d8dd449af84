#include "client/ui/icon.h"

#include "common/memory.h"

#include <math.h>

enum {
    SAMPLES = 3, // along each side of a pixel
    TEXELS_PER_METRE = SURFACE_SIZE / 8,
};

#define HALF_WIDTH 0.9f   // of the cube, where half its height is 1
#define FRAME_WIDTH 0.06f // of a face
#define PANE_OPACITY 0.3f
#define LAMP_SCALE 0.72f
#define GLOW_OPACITY 0.6f

typedef struct {
    float u, v; // across and down the face, from 0 to 1
    float light;
    bool top;
} FacePoint;

// The cube's nearest corner is at the origin, and y is down.
static bool find_face(float x, float y, FacePoint *point)
{
    float across = x / HALF_WIDTH;
    float below_top = y + fabsf(across) / 2;
    if (below_top < 0)
        *point = (FacePoint){-y + across / 2, -y - across / 2, 1.0f, true};
    else
        *point = (FacePoint){x < 0 ? 1 + across : across, below_top, x < 0 ? 0.82f : 0.62f, false};
    return point->u >= 0 && point->u < 1 && point->v >= 0 && point->v < 1;
}

void icons_free(Icons *icons)
{
    for (SurfaceLayer layer = 0; layer < SURFACE_COUNT; layer++)
        free(icons->surfaces[layer]);
}

static const uint8_t *find_texel(Icons *icons, Material material, const FacePoint *point)
{
    SurfaceLayer layer = surface_of(material, point->top);
    if (!icons->surfaces[layer]) {
        icons->surfaces[layer] = NEW_ARRAY(uint8_t, 4 * SURFACE_SIZE * SURFACE_SIZE);
        paint_surface(layer, icons->surfaces[layer]);
    }
    int column = (int)(point->u * TEXELS_PER_METRE);
    int row = TEXELS_PER_METRE - 1 - (int)(point->v * TEXELS_PER_METRE);
    return icons->surfaces[layer] + 4 * (row * SURFACE_SIZE + column);
}

static float channel_of(uint32_t colour, int channel)
{
    return (float)(colour >> (16 - 8 * channel) & 0xFF);
}

// A frame round each pane, and a streak of reflection across it.
static float glass_opacity(const FacePoint *point)
{
    float from_edge = MIN(MIN(point->u, 1 - point->u), MIN(point->v, 1 - point->v));
    bool streak = fabsf(point->u + point->v - 0.7f) < 0.08f;
    return from_edge < FRAME_WIDTH ? 1 : streak ? 2 * PANE_OPACITY : PANE_OPACITY;
}

static void add_sample(Icons *icons, Material material, const FacePoint *point, float sum[4])
{
    const uint8_t *texel = find_texel(icons, material, point);
    float light = material_is_lamp(material) ? 1 - (1 - point->light) / 3 : point->light;
    float opacity = material_is_glass(material) ? glass_opacity(point) : 1;
    for (int channel = 0; channel < 3; channel++) {
        float shade = light * (float)texel[channel] / SURFACE_NEUTRAL;
        sum[channel] +=
            opacity * MIN(channel_of(material_info(material)->colour, channel) * shade, UINT8_MAX);
    }
    sum[3] += opacity * UINT8_MAX;
}

// The square runs from -1 to 1. A lamp is drawn smaller, to leave room for its glow.
static void add_point(Icons *icons, Material material, float x, float y, float sum[4])
{
    bool lamp = material_is_lamp(material);
    float scale = lamp ? LAMP_SCALE : 1;
    FacePoint point;
    if (find_face(x / scale, y / scale, &point)) {
        add_sample(icons, material, &point, sum);
    } else if (lamp) {
        float glow = GLOW_OPACITY * CLAMP((1 - hypotf(x, y)) / (1 - 0.8f * LAMP_SCALE), 0, 1);
        for (int channel = 0; channel < 3; channel++)
            sum[channel] += glow * channel_of(material_info(material)->light, channel);
        sum[3] += glow * UINT8_MAX;
    }
}

void icon_paint(Icons *icons, Material material, int size, uint8_t *pixels, size_t stride)
{
    float step = 2.0f / (float)(size * SAMPLES);
    for (int pixel = 0; pixel < size * size; pixel++) {
        int column = pixel % size;
        int row = pixel / size;
        float sum[4] = {0};
        for (int sample = 0; sample < SAMPLES * SAMPLES; sample++) {
            int x = column * SAMPLES + sample % SAMPLES;
            int y = row * SAMPLES + sample / SAMPLES;
            add_point(icons, material, ((float)x + 0.5f) * step - 1, ((float)y + 0.5f) * step - 1,
                      sum);
        }
        for (int channel = 0; channel < 4; channel++)
            pixels[row * stride + column * 4 + channel] =
                (uint8_t)(sum[channel] / (SAMPLES * SAMPLES));
    }
}
