in vec2 place;
flat in vec3 colour;

layout(location = 0) out vec4 pixel;

void main()
{
    float pixel_size = fwidth(place.x);
    float inside = (1.0 - abs(place.x) - abs(place.y)) / pixel_size;
    vec3 paint = mix(vec3(1.0), colour, clamp(inside - 2.0, 0.0, 1.0));
    pixel = vec4(paint, 1.0) * clamp(inside, 0.0, 1.0);
}
