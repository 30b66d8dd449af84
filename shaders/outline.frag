// A dark line with a light one inside it, so that it shows on any material and at night.
in vec2 place_on_face;

layout(location = 0) out vec4 pixel;

void main()
{
    vec2 pixels = min(place_on_face, 1.0 - place_on_face) / fwidth(place_on_face);
    float from_edge = min(pixels.x, pixels.y);
    float dark = 0.8 * clamp(2.0 - from_edge, 0.0, 1.0);
    float light = (0.05 + 0.3 * clamp(3.2 - from_edge, 0.0, 1.0)) * (1.0 - dark);
    pixel = vec4(vec3(light), dark + light);
}
