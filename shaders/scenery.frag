layout(binding = 5) uniform sampler2DArray sprites; // brightness, petal or leaf, unused, coverage

in vec2 texture_place;
flat in float texture_layer;
flat in vec3 leaf_colour;
flat in vec3 petal_colour;
flat in vec3 added;

layout(location = 0) out vec4 pixel;

const float EDGE = 0.4; // under a half, or thin blades would vanish from the smaller mipmaps

void main()
{
    vec4 texel = texture(sprites, vec3(texture_place, texture_layer));
#ifdef COVERAGE
    float alpha = clamp((texel.a - EDGE) / max(fwidth(texel.a), 1e-3) + 0.5, 0.0, 1.0);
#else
    float alpha = step(EDGE, texel.a);
#endif
    if (alpha == 0.0)
        discard;
    // The texels are premultiplied, so that empty ones do not darken the edges.
    vec2 paint = texel.rg / max(texel.a, 0.05);
    pixel = vec4(mix(leaf_colour, petal_colour, paint.g) * 2.0 * paint.r + added, alpha);
}
