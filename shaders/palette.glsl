// For each material: its colour, and in w the traits that client/render/palette.h lists.
layout(std140, binding = 1) uniform Palette {
    vec4 palette[256];
    vec4 material_lights[256]; // a lamp's light and its power, or what glass leaves of white light
};

bool is_lamp(uint material)
{
    return (int(palette[material].w) >> 20 & 1) != 0;
}

bool is_leaves(uint material)
{
    return (int(palette[material].w) >> 21 & 1) != 0;
}

// One of those fields, from 0 to 1.
float trait(uint traits, uint shift)
{
    return float(int(traits >> shift & 15u)) / 15.0;
}
