// Expands each quad of a canvas, an instance, into two triangles.

// As CanvasQuad in client/ui/canvas.h.
layout(location = 0) in vec4 place;            // pixels from the top left: x, y, width, height
layout(location = 1) in vec3 atlas_and_radius; // the atlas's corner is negative for a plain box
layout(location = 2) in uint packed_colour;

layout(location = 0) uniform vec2 screen_size;

noperspective out vec2 inside; // pixels from the quad's top left corner
flat out vec2 size;
flat out vec2 atlas_origin;
flat out float radius;
flat out vec4 colour;

const vec2 corners[6] = {{0, 0}, {0, 1}, {1, 1}, {0, 0}, {1, 1}, {1, 0}};

void main()
{
    size = place.zw;
    inside = corners[gl_VertexID] * size;
    atlas_origin = atlas_and_radius.xy;
    radius = atlas_and_radius.z;
    vec4 straight = unpackUnorm4x8(packed_colour).wzyx;
    colour = vec4(straight.rgb * straight.a, straight.a);

    vec2 position = (place.xy + inside) / screen_size;
    gl_Position = vec4(2 * position.x - 1, 1 - 2 * position.y, 0.5, 1);
}
