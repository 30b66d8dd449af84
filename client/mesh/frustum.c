#include "client/mesh/frustum.h"

#include <cglm/vec3.h>

static void set_vector(float vector[3], Point point)
{
    vector[0] = (float)point.x;
    vector[1] = (float)point.y;
    vector[2] = (float)point.z;
}

Frustum frustum_make(Point eye, double yaw, double pitch, double fov, double aspect)
{
    VoxelPos anchor = voxel_of_point(eye);
    double spread = tan(fov * M_PI / 360);
    Frustum frustum = {.eye = eye,
                       .anchor = anchor,
                       .spread_x = (float)(spread * aspect),
                       .spread_y = (float)spread};
    set_vector(frustum.fraction, (Point){eye.x - anchor.x, eye.y - anchor.y, eye.z - anchor.z});
    set_vector(frustum.forward, point_from_angles(yaw, pitch));
    set_vector(frustum.right, point_from_angles(yaw + 90, 0));
    set_vector(frustum.up, point_from_angles(yaw, pitch + 90));
    for (int side = 0; side < FRUSTUM_SIDES; side++) {
        vec3 plane;
        glm_vec3_scale(frustum.forward, side < 2 ? frustum.spread_x : frustum.spread_y, plane);
        glm_vec3_muladds(side < 2 ? frustum.right : frustum.up, side & 1 ? 1.0F : -1.0F, plane);
        glm_vec3_normalize(plane);
        for (int axis = 0; axis < 3; axis++)
            frustum.planes.sides[axis][side] = plane[axis];
    }
    frustum.planes.back = (Float4){frustum.forward[0], frustum.forward[1], frustum.forward[2]};
    return frustum;
}
