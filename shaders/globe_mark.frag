// A dot with a dark rim, which keeps it visible on ice and on sand.
in vec2 offset;
flat in vec4 tint_and_radius;

out vec4 colour;

void main()
{
    float inside = tint_and_radius.a - length(offset);
    colour = vec4(tint_and_radius.rgb * clamp(inside - 0.7, 0.0, 1.0), clamp(inside + 0.5, 0.0, 1.0));
}
