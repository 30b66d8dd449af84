// The box of one overlay, from the eye.
layout(location = 0) uniform vec3 low;
layout(location = 1) uniform vec3 high;
