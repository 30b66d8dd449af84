// Reads a repeating texture. A triangle's pixels know how much of it they span, and a ray is told.

#ifdef RAYS
float footprint; // metres that a pixel spans on the surface being shaded

float pattern_level(float texels, float period)
{
    return log2(footprint * texels / period);
}
#endif

// `place` is in repeats, and one repeat is `period` metres.
vec4 noise_at(vec2 place, float period)
{
#ifdef RAYS
    return textureLod(noise, place, pattern_level(float(textureSize(noise, 0).x), period));
#else
    return texture(noise, place);
#endif
}
