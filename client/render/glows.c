#include "client/render/glows.h"

#include <math.h>

#define USUAL_SPREAD 0.7002F // the tangent of half of 70 degrees
// Heights of the sun, as sines, between which the lights come on.
#define FIRST_DUSK 0.10F
#define FULL_DARK -0.10F
#define GLOW_ANGLE 0.03 // of the picture's height: the farthest that a glow reaches

enum {
    GLOW_VERTICES = 4,
};

void glows_open(Glows *glows)
{
    *glows = (Glows){0};
    glCreateVertexArrays(1, &glows->vertex_array);
    GLuint array = glows->vertex_array;
    glVertexArrayBindingDivisor(array, 0, 1);
    glVertexArrayAttribFormat(array, 0, 4, GL_FLOAT, GL_FALSE, offsetof(Glow, place));
    glVertexArrayAttribFormat(array, 1, 4, GL_UNSIGNED_BYTE, GL_TRUE, offsetof(Glow, colour));
    for (GLuint attribute = 0; attribute < 2; attribute++) {
        glVertexArrayAttribBinding(array, attribute, 0);
        glEnableVertexArrayAttrib(array, attribute);
    }
}

void glows_close(Glows *glows)
{
    glDeleteVertexArrays(1, &glows->vertex_array);
    stream_buffer_free(&glows->buffer);
    ARRAY_FREE(&glows->list);
}

static void add_square(Glows *glows, const HeldLights *held, float weight, const Frustum *frustum)
{
    double margin = 2 * GLOW_ANGLE * frustum->spread_y;
    ARRAY_EACH (light, &held->lights) {
        Point at = frustum_offset(frustum, light_place(light));
        double ahead = frustum_along(frustum->forward, at);
        if (fabs(frustum_along(frustum->right, at)) >= ahead * (frustum->spread_x + margin) ||
            fabs(frustum_along(frustum->up, at)) >= ahead * (frustum->spread_y + margin))
            continue;
        ARRAY_PUSH(&glows->list, (Glow){{(float)at.x, (float)at.y, (float)at.z},
                                        weight * (float)light->power / LIGHT_LAMP_POWER,
                                        {(uint8_t)(light->colour >> 16),
                                         (uint8_t)(light->colour >> 8), (uint8_t)light->colour},
                                        (uint8_t)light->crowd});
    }
}

void glows_plan(Glows *glows, const Frame *frame, const Frustum *frustum, const Scene *scene,
                const View *view, bool settled)
{
    float dusk = CLAMP((FIRST_DUSK - scene->sun_direction[1]) / (FIRST_DUSK - FULL_DARK), 0, 1);
    glows->darkness = dusk * dusk;
    glows->zoom = USUAL_SPREAD / frustum->spread_y;
    // A ring's cells are widest in the picture where it begins, which is where the finer one ends.
    glows->cell_angle = 2.0F / (float)view->radius[0] / MAX(glows->zoom, 1);
    glows->reach = (float)view_reach(view);
    glows->list.count = 0;
    if (!frame->lights || frame->underwater || dusk == 0)
        return;
    ARRAY_EACH (held, &frame->lights->squares) {
        float weight = held_lights_weight(held, settled ? INFINITY : frame->seconds);
        if (weight > 0)
            add_square(glows, held, weight, frustum);
    }
}

size_t glows_draw(Glows *glows, Driver *driver, const Target *target)
{
    stream_buffer_fill(&glows->buffer, driver, glows->list.items, glows->list.count * sizeof(Glow));
    glVertexArrayVertexBuffer(glows->vertex_array, 0, glows->buffer.name, 0, sizeof(Glow));
    const float uniforms[] = {glows->darkness, glows->zoom, glows->cell_angle, glows->reach};
    for (size_t i = 0; i < COUNT_OF(uniforms); i++)
        glUniform1f((GLint)i, uniforms[i]);
    // The depths stay attached. Reading them is defined, since nothing writes them meanwhile.
    glTextureBarrier();
    glBindTextureUnit(UNIT_DEPTHS, target->depths);
    glBindVertexArray(glows->vertex_array);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, GLOW_VERTICES, (GLsizei)glows->list.count);
    glBindTextureUnit(UNIT_DEPTHS, 0);
    return glows->list.count * (GLOW_VERTICES - 2);
}
