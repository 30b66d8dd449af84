// The land that a ray has found, in the terms of ground.glsl.

vec3 slope_at(Ray ray)
{
    if (ray.chunk < ENTRY_PARTS)
        return vec3(0.0);
    ivec2 column = ray.voxel.xz >> ray.level;
    vec2 corner = vec2((column << ray.level) - tracing.anchor.xz);
    vec2 within = (ray.origin.xz + ray.direction.xz * ray.distance - corner) / float(1 << ray.level);
    int slopes = address_of(ray.chunk) + GRID_WORDS;
    int first = (column.y & 31) * 33 + (column.x & 31);
    uvec4 corners = uvec4(pool_half_word(slopes, first), pool_half_word(slopes, first + 1),
                          pool_half_word(slopes, first + 33), pool_half_word(slopes, first + 34));
    within = clamp(within, 0.0, 1.0);
    vec3 normal = mix(mix(slope_normal(corners.x), slope_normal(corners.y), within.x),
                      mix(slope_normal(corners.z), slope_normal(corners.w), within.x), within.y);
    return corners.x == SLOPE_NONE ? vec3(0.0) : normal;
}

// Patterns are read for a spot between the pixel's width and its length on the surface.
void set_footprint(float path, vec3 direction, vec3 face)
{
    footprint = path * scene.pixel_angle * inversesqrt(max(abs(dot(direction, face)), 0.02));
}

// `path` is metres from the eye, by way of any mirror.
Ground ground_found(Ray ray, float path)
{
    return ground_at(uint(ray.material), ray.face, slope_at(ray), path, float(1 << ray.level));
}

vec3 texture_at(vec3 position, vec3 face, uint material, float strength)
{
    vec3 metres = vec3(tracing.anchor.xyz & 31) + scene.eye_fraction + position;
    return surface_texture(texture_place_at(metres, face), texture_layer_of(material, face), strength);
}
