// What land.vert hands to land.frag. Most land is triangles of a few pixels, so without PER_PIXEL
// it is lit and fogged at the vertices, and beyond the CLOSE range a pixel is only a colour.
// CLEAR land is known not to fade into the clouds.

#if defined(RICH) || defined(UNDERWATER)
#define PER_PIXEL
#endif
#if defined(PER_PIXEL) || !(defined(CLOSE) || defined(CLEAR))
#define HAS_POSITION
#endif

#ifdef HAS_POSITION
VARYING vec3 position;
#endif
#ifdef PER_PIXEL
centroid VARYING vec4 bent_normal; // w is metres to stand off the surface for shadows
flat VARYING vec4 albedo;          // w is 1 in water
centroid VARYING float bumpiness;
#else
centroid VARYING vec3 lit;
#endif

#ifdef CLOSE
VARYING vec2 texture_place;
flat VARYING float texture_layer;
VARYING vec3 occupancy_place;
#ifndef PER_PIXEL
centroid VARYING vec2 strengths; // of the texture and of the occlusion
#endif
#endif
