// A sprite from the atlas, or a box with round corners. Colours are multiplied by alpha.
layout(binding = 0) uniform sampler2D atlas;

noperspective in vec2 inside;
flat in vec2 size;
flat in vec2 atlas_origin;
flat in float radius;
flat in vec4 colour;

out vec4 result;

void main()
{
    if (atlas_origin.x >= 0) {
        result = colour * texelFetch(atlas, ivec2(atlas_origin + inside), 0);
    } else {
        vec2 into_corner = max(abs(inside - size / 2) - size / 2 + radius, 0);
        result = colour * clamp(max(radius, 0.5) - length(into_corner) + 0.5, 0, 1);
    }
}
