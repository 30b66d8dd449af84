// The sky's colour in each direction, and its clouds.

layout(binding = 3) uniform sampler2D noise;
layout(binding = 6) uniform sampler2D cloud_map; // the noise's first channel, without mipmaps

// All that they depend on.
struct Heavens {
    vec3 sun_direction;
    vec3 zenith, horizon, glow;
    vec3 lit_cloud, shaded_cloud;
    vec2 drift;
};

Heavens scene_heavens()
{
    return Heavens(scene.sun_direction, scene.zenith_colour, scene.horizon_colour,
                   scene.glow_colour, scene.cloud_colour,
                   mix(scene.zenith_colour, scene.horizon_colour, 0.6),
                   scene.seconds / vec2(1200.0, 3600.0));
}

// llvmpipe reads an input far faster than a uniform, so passes of few, large triangles hand it on.
#ifdef HEAVENS_VARYING
flat HEAVENS_VARYING Heavens heavens;
#else
#define heavens scene_heavens()
#endif

// Without sun, clouds or stars. Below the horizon it stays the horizon's.
vec3 sky_colour(vec3 direction)
{
    float low = 1.0 - max(direction.y, 0.0);
    float low2 = low * low;
    float low4 = low2 * low2;
    float sunward = 0.5 + 0.5 * dot(direction, heavens.sun_direction);
    float sunward2 = sunward * sunward;
    float sunward4 = sunward2 * sunward2;
    float sunward8 = sunward4 * sunward4;
    vec3 colour = mix(heavens.zenith, heavens.horizon, low2 * (0.45 + 0.55 * low4));
    return colour + heavens.glow * (0.75 * sunward4 * low4 + 0.3 * sunward8 * sunward8 * low);
}

// A layer that curves down to the horizon. Returns its colour and how much it covers.
vec4 clouds(vec3 direction)
{
    float stretch = 1.0 / (max(direction.y, 0.0) + 0.14);
    vec2 place = direction.xz * (0.11 * stretch) + heavens.drift;
    float density = textureLod(cloud_map, place, 0.0).r;
#ifdef RICH
    // The mipmap is worked out here, because land asks from within a branch.
    float texels = 5.0 * 0.11 * stretch * stretch * scene.pixel_angle * float(textureSize(noise, 0).x);
    float wisps = textureLod(noise, place * 5.0 + heavens.drift, log2(texels)).g - 0.5;
    float towards_light = textureLod(cloud_map, place + 0.012 * scene.light_direction.xz, 0.0).r;
    float shade = 2.2 * (towards_light - density) + 0.9 * (density - 0.62);
    density += 0.16 * wisps;
#else
    float shade = density - 0.62;
#endif
    vec3 colour = mix(heavens.lit_cloud, heavens.shaded_cloud, clamp(0.15 + 1.6 * shade, 0.0, 0.75));
    return vec4(colour, 0.92 * smoothstep(0.54, 0.74, density) * smoothstep(0.02, 0.25, direction.y));
}
