#include "server/formats/vox/vox.h"

enum {
    CUBE_STEPS = 6,
    CUBE_COLOURS = CUBE_STEPS * CUBE_STEPS * CUBE_STEPS - 1, // all but black
    CUBE_STEP = 0x33,
};

// A colour cube from white downwards, then ramps of red, green, blue and grey through the
// brightnesses that the cube lacks.
uint32_t vox_default_colour(int index)
{
    static const uint8_t ramp[] = {0xEE, 0xDD, 0xBB, 0xAA, 0x88, 0x77, 0x55, 0x44, 0x22, 0x11};
    static const uint32_t hues[] = {0x010000, 0x000100, 0x000001, 0x010101};
    if (index == 0)
        return 0;
    uint32_t entry = (uint32_t)index - 1;
    if (entry >= CUBE_COLOURS) {
        entry -= CUBE_COLOURS;
        return hues[entry / COUNT_OF(ramp)] * ramp[entry % COUNT_OF(ramp)];
    }
    uint32_t steps = entry / (CUBE_STEPS * CUBE_STEPS) << 16 |
                     entry / CUBE_STEPS % CUBE_STEPS << 8 | entry % CUBE_STEPS;
    return 0xFFFFFF - steps * CUBE_STEP;
}

// Squared, and weighted roughly as the eye weighs the channels.
static int colour_distance(uint32_t a, uint32_t b)
{
    static const int weights[] = {2, 4, 3}; // blue, green, red
    int distance = 0;
    for (int channel = 0; channel < 3; channel++) {
        int difference = (int)(a >> 8 * channel & 0xFF) - (int)(b >> 8 * channel & 0xFF);
        distance += weights[channel] * difference * difference;
    }
    return distance;
}

Material vox_nearest_material(uint32_t colour)
{
    Material nearest = MATERIAL_FIRST_COLOUR;
    int least = INT32_MAX;
    for (int id = MATERIAL_AIR + 1; id < MATERIAL_ID_COUNT; id++) {
        Material material = (Material)id;
        int distance = colour_distance(colour, material_info(material)->colour);
        bool plain =
            id >= MATERIAL_FIRST_COLOUR && id < MATERIAL_FIRST_COLOUR + MATERIAL_COLOUR_COUNT;
        if (material_exists(material) && (plain || distance == 0) && distance < least) {
            nearest = material;
            least = distance;
        }
    }
    return nearest;
}
