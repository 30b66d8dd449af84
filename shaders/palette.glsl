// For each material: its colour, and in w the traits that client/render/textures.c packs.
layout(std140, binding = 1) uniform Palette {
    vec4 palette[256];
};

// One of those fields, from 0 to 1.
float trait(uint traits, uint shift)
{
    return float(int(traits >> shift & 15u)) / 15.0;
}
