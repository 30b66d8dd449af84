// A cube from 36 vertex numbers, wound anticlockwise from outside.

// Each coordinate is 0 or 1.
vec3 box_corner(int vertex, out vec3 normal)
{
    int face = vertex / 6;
    int corner = 0xDA4 >> 2 * (vertex % 6) & 3; // 0 1 2, 2 1 3
    vec2 ends = vec2(corner & 1, corner >> 1);
    float side = float(face & 1);
    vec3 turned = vec3(side, side > 0.0 ? ends : ends.yx);
    normal = vec3(equal(ivec3(face / 2), ivec3(0, 1, 2))) * (2.0 * side - 1.0);
    return face < 2 ? turned : face < 4 ? turned.zxy : turned.yzx;
}
