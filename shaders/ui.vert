// Expands each quad of a canvas into two triangles.
struct Quad {
    vec4 place; // pixels from the top left: x, y, width, height
    vec2 atlas; // negative for a plain box
    float radius;
    uint colour;
};

layout(std430, binding = 0) readonly buffer Quads { Quad quads[]; };
layout(location = 0) uniform vec2 screen_size;

noperspective out vec2 inside; // pixels from the quad's top left corner
flat out vec2 size;
flat out vec2 atlas_origin;
flat out float radius;
flat out vec4 colour;

const vec2 corners[6] = {{0, 0}, {0, 1}, {1, 1}, {0, 0}, {1, 1}, {1, 0}};

void main()
{
    Quad quad = quads[gl_VertexID / 6];
    size = quad.place.zw;
    inside = corners[gl_VertexID % 6] * size;
    atlas_origin = quad.atlas;
    radius = quad.radius;
    vec4 straight = unpackUnorm4x8(quad.colour).wzyx;
    colour = vec4(straight.rgb * straight.a, straight.a);

    vec2 position = (quad.place.xy + inside) / screen_size;
    gl_Position = vec4(2 * position.x - 1, 1 - 2 * position.y, 0.5, 1);
}
