#include "client/render/textures.h"

#include "client/render/paint.h"
#include "client/render/scene.h"

// How a material is lit from afar, in fifteenths.
typedef struct {
    int roundness; // how much by the ground's slope, rather than by the way its faces look
    int roughness;
} FarLook;

static FarLook far_look(Material material)
{
    if (material >= MATERIAL_BRICK) // all from here on are for building
        return (FarLook){0, 0};
    switch (material_info(material)->pattern) {
    case PATTERN_LEAVES:
    case PATTERN_BARK:
        return (FarLook){13, 15};
    case PATTERN_ROCK:
    case PATTERN_STRATA:
        return (FarLook){15, 11};
    default:
        return (FarLook){15, 4};
    }
}

static void unpack_colour(uint32_t colour, float *channels)
{
    for (int channel = 0; channel < 3; channel++)
        channels[channel] = (float)(colour >> (16 - 8 * channel) & 0xFF) / UINT8_MAX;
}

// As shaders/palette.glsl declares it.
static GLuint create_palette(void)
{
    struct {
        float colours[MATERIAL_ID_COUNT][4], lights[MATERIAL_ID_COUNT][4];
    } palette;
    for (int id = 0; id < MATERIAL_ID_COUNT; id++) {
        Material material = (Material)id;
        const MaterialInfo *info = material_info(material);
        FarLook look = far_look(material);
        unpack_colour(info->colour, palette.colours[id]);
        palette.colours[id][3] =
            (float)(surface_of(material, true) | surface_of(material, false) << 6 |
                    look.roundness << 12 | look.roughness << 16 | material_is_lamp(material) << 20 |
                    material_is_leaves(material) << 21);
        unpack_colour(info->light, palette.lights[id]);
        palette.lights[id][3] = (float)info->power / 100;
    }
    GLuint buffer;
    glCreateBuffers(1, &buffer);
    glNamedBufferStorage(buffer, sizeof palette, &palette, 0);
    return buffer;
}

static int mipmap_count(int size)
{
    return __builtin_ctz(size) + 1;
}

static GLuint create_array(int size, int layers, const uint8_t *texels)
{
    GLuint texture;
    glCreateTextures(GL_TEXTURE_2D_ARRAY, 1, &texture);
    glTextureStorage3D(texture, mipmap_count(size), GL_RGBA8, size, size, layers);
    glTextureSubImage3D(texture, 0, 0, 0, 0, size, size, layers, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glGenerateTextureMipmap(texture);
    return texture;
}

static GLuint create_surfaces(void)
{
    size_t layer_size = (size_t)4 * SURFACE_SIZE * SURFACE_SIZE;
    uint8_t *texels = NEW_ARRAY(uint8_t, layer_size * SURFACE_COUNT);
    for (SurfaceLayer layer = 0; layer < SURFACE_COUNT; layer++)
        paint_surface(layer, texels + layer * layer_size);
    GLuint texture = create_array(SURFACE_SIZE, SURFACE_COUNT, texels);
    glTextureParameteri(texture, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    free(texels);
    return texture;
}

static GLuint create_sprites(void)
{
    size_t layer_size = (size_t)4 * SPRITE_SIZE * SPRITE_SIZE;
    uint8_t *texels = NEW_ARRAY(uint8_t, layer_size * PLANT_COUNT);
    for (Plant plant = 0; plant < PLANT_COUNT; plant++)
        paint_sprite(plant, texels + plant * layer_size);
    GLuint texture = create_array(SPRITE_SIZE, PLANT_COUNT, texels);
    glTextureParameteri(texture, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTextureParameteri(texture, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    free(texels);
    return texture;
}

static GLuint create_noise(const uint8_t *texels, GLenum format, bool mipmaps)
{
    GLuint texture;
    glCreateTextures(GL_TEXTURE_2D, 1, &texture);
    glTextureStorage2D(texture, mipmaps ? mipmap_count(NOISE_SIZE) : 1, format, NOISE_SIZE,
                       NOISE_SIZE);
    glTextureSubImage2D(texture, 0, 0, 0, NOISE_SIZE, NOISE_SIZE, GL_RGBA, GL_UNSIGNED_BYTE,
                        texels);
    glGenerateTextureMipmap(texture);
    glTextureParameteri(texture, GL_TEXTURE_MIN_FILTER,
                        mipmaps ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
    return texture;
}

void textures_open(Textures *textures)
{
    uint8_t *noise = NEW_ARRAY(uint8_t, (size_t)4 * NOISE_SIZE * NOISE_SIZE);
    paint_noise(noise);
    *textures = (Textures){.surfaces = create_surfaces(),
                           .sprites = create_sprites(),
                           .noise = create_noise(noise, GL_RGBA8, true),
                           .clouds = create_noise(noise, GL_R32F, false),
                           .palette = create_palette()};
    free(noise);
}

void textures_close(Textures *textures)
{
    glDeleteTextures(1, &textures->surfaces);
    glDeleteTextures(1, &textures->sprites);
    glDeleteTextures(1, &textures->noise);
    glDeleteTextures(1, &textures->clouds);
    glDeleteBuffers(1, &textures->palette);
}

void textures_filter(const Textures *textures, bool mipmaps, int anisotropy, bool smooth)
{
    GLint smaller = smooth ? GL_LINEAR_MIPMAP_LINEAR : GL_NEAREST_MIPMAP_NEAREST;
    glTextureParameteri(textures->surfaces, GL_TEXTURE_MIN_FILTER, mipmaps ? smaller : GL_NEAREST);
    glTextureParameteri(textures->sprites, GL_TEXTURE_MIN_FILTER, mipmaps ? smaller : GL_NEAREST);
    glTextureParameteri(textures->sprites, GL_TEXTURE_MAG_FILTER, smooth ? GL_LINEAR : GL_NEAREST);
    if (GLAD_GL_EXT_texture_filter_anisotropic)
        glTextureParameteri(textures->surfaces, GL_TEXTURE_MAX_ANISOTROPY_EXT,
                            mipmaps ? anisotropy : 1);
}

void textures_bind(const Textures *textures)
{
    glBindTextureUnit(UNIT_SURFACES, textures->surfaces);
    glBindTextureUnit(UNIT_SPRITES, textures->sprites);
    glBindTextureUnit(UNIT_NOISE, textures->noise);
    glBindTextureUnit(UNIT_CLOUDS, textures->clouds);
    glBindBufferBase(GL_UNIFORM_BUFFER, BLOCK_PALETTE, textures->palette);
}
