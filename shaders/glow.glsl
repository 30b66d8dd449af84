// The shape of a glowing point: a core of about a pixel, in a faint halo.
//
// Its opacity is 1 - exp(-strength * shape). Two of one colour, painted over one another, are then
// exactly one of their summed strength, so merging lights changes nothing in the picture.

const float HALO = 0.040;     // beside the core's 1
const float HALO_WIDTH = 2.6; // in the core's standard deviations, as all lengths here
const float FAINTEST = 0.006; // where a glow is cut off
const float WIDEST = 12.0;
const float CORE_SHARE = 1.0 / 1350.0; // of the picture's height

// In pixels. A narrower core would flicker as it moved from one pixel to the next.
float glow_core(float picture_height)
{
    return max(CORE_SHARE * picture_height, 0.68);
}

float glow_radius(float strength)
{
    float core = sqrt(2.0 * log(max(strength / FAINTEST, 1.0)));
    return min(max(core, HALO_WIDTH * log(max(strength * HALO / FAINTEST, 1.0))), WIDEST);
}
