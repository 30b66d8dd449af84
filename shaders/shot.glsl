// One sample of one tile of a photo. client/photo/film.h has the same layout.

layout(std140, binding = 4) uniform Shot {
    vec3 right;
    float pixel_size; // as a tangent
    vec3 up;
    float focusing; // one over the metres at which things are sharp
    vec3 forward;
    float exposure; // a factor
    vec2 lens;      // where the ray starts, in metres from the eye
    vec2 jitter;    // in pixels
    ivec2 corner;   // of the tile, in the picture
    vec2 middle;    // of the picture
    int sample_number;
    int lamp_count;
} shot;

// As long as it must be to go one metre along the camera's axis. `offset` is in tangents.
vec3 gaze_through(ivec2 in_tile, vec2 offset)
{
    vec2 place = (vec2(in_tile + shot.corner) + 0.5 - shot.middle) * vec2(1.0, -1.0);
    place = place * shot.pixel_size + offset;
    return shot.forward + place.x * shot.right + place.y * shot.up;
}

// It depends on the pixel's place in the whole picture, so tiles agree where they overlap.
uvec2 pixel_hash(uint salt)
{
    uvec3 bits = uvec3(ivec2(gl_FragCoord.xy) + shot.corner, salt) * 1664525u + 1013904223u;
    for (int round = 0; round < 2; round++) {
        bits.x += bits.y * bits.z;
        bits.y += bits.z * bits.x;
        bits.z += bits.x * bits.y;
        bits ^= bits >> 16;
    }
    return bits.xy;
}

vec2 as_fractions(uvec2 bits)
{
    return vec2(ivec2(bits >> 8)) / 16777216.0;
}

float luminance(vec3 light)
{
    return dot(light, vec3(0.3, 0.6, 0.1));
}

// The curve of light_surface in air.glsl, and its inverse.
vec3 displayed(vec3 light)
{
    return sqrt(light * inversesqrt(1.0 + 0.3 * light * light));
}

vec3 radiance_of(vec3 colour)
{
    vec3 squared = min(colour * colour, 1.7);
    return squared * inversesqrt(1.0 - 0.3 * squared * squared);
}
