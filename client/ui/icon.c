#include "client/ui/icon.h"

#include "common/memory.h"

#include <math.h>

enum {
    SAMPLES = 3, // along each side of a pixel
    TEXELS_PER_METRE = SURFACE_SIZE / 8,
};

#define HALF_WIDTH 0.9f // of the cube, where half its height is 1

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

static void add_sample(Icons *icons, Material material, const FacePoint *point, float sum[4])
{
    const uint8_t *texel = find_texel(icons, material, point);
    uint32_t colour = material_info(material)->colour;
    for (int channel = 0; channel < 3; channel++) {
        float shade = point->light * (float)texel[channel] / SURFACE_NEUTRAL;
        sum[channel] += MIN((float)(colour >> (16 - 8 * channel) & 0xFF) * shade, UINT8_MAX);
    }
    sum[3] += UINT8_MAX;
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
            FacePoint point;
            if (find_face(((float)x + 0.5f) * step - 1, ((float)y + 0.5f) * step - 1, &point))
                add_sample(icons, material, &point, sum);
        }
        for (int channel = 0; channel < 4; channel++)
            pixels[row * stride + column * 4 + channel] =
                (uint8_t)(sum[channel] / (SAMPLES * SAMPLES));
    }
}
