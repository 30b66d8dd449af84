// The sums that path.frag has made.

layout(binding = 11) uniform sampler2D soft_sums;
layout(binding = 12) uniform sampler2D colour_sums;
layout(binding = 13) uniform sampler2D sharp_sums;
layout(binding = 14) uniform sampler2D shape_sums;
// The soft light without the colour that it fell on, and the variance of its luminance.
layout(binding = 16) uniform sampler2D lights;
