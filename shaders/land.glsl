// What land.vert hands to land.frag. Most land is triangles of a few pixels, so without PER_PIXEL
// it is lit and fogged at the vertices, and beyond the CLOSE range a pixel is only a colour.
//
// The light volume is read for each CLOSE pixel, since one quad may span a room and a field. DAYLIT
// land is known to have no lamp near it.

#ifdef DAYLIT
#define CLOSE
#endif
#if defined(RICH) || defined(UNDERWATER)
#define PER_PIXEL
#endif
#if defined(PER_PIXEL) || !defined(DAYLIT)
#define HAS_POSITION
#endif

#ifdef HAS_POSITION
VARYING vec3 position;
#endif
#ifdef PER_PIXEL
centroid VARYING vec4 bent_normal; // w is metres to stand off the surface for shadows
flat VARYING vec4 albedo;          // w is 1 in water
centroid VARYING float bumpiness;
flat VARYING uint material;
#else
centroid VARYING vec3 lit; // if CLOSE, as under the open sky
#endif
#if defined(PER_PIXEL) || defined(CLOSE)
flat VARYING vec4 face; // w is the cell's size if PER_PIXEL, and otherwise 1 for a lamp
#endif

#ifdef CLOSE
flat VARYING float texture_layer;
#if defined(PER_PIXEL)
VARYING vec2 texture_place;
VARYING vec3 occupancy_place;
#else
VARYING vec3 place; // in the light volume, which gives the texture's place too
centroid VARYING vec3 strengths; // of the texture, of the occlusion, and of the sky by the map
#ifdef DAYLIT
VARYING vec3 scaled_position; // llvmpipe reads an input far faster than a uniform
#else
centroid VARYING vec3 seen_albedo;
#endif
#endif
#endif
