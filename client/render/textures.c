#include "client/render/textures.h"

#include "client/render/scene.h"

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
                           .clouds = create_noise(noise, GL_R32F, false)};
    free(noise);
    palette_fill(&textures->palette);
    glCreateBuffers(1, &textures->palette_buffer);
    glNamedBufferStorage(textures->palette_buffer, sizeof(Palette), &textures->palette, 0);
}

void textures_close(Textures *textures)
{
    glDeleteTextures(1, &textures->surfaces);
    glDeleteTextures(1, &textures->sprites);
    glDeleteTextures(1, &textures->noise);
    glDeleteTextures(1, &textures->clouds);
    glDeleteBuffers(1, &textures->palette_buffer);
    free(textures->tile_texels);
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
    glBindBufferBase(GL_UNIFORM_BUFFER, BLOCK_PALETTE, textures->palette_buffer);
}

// They are read back, so that they have the driver's own mipmaps.
static void copy_tiles(Textures *textures)
{
    _Static_assert((int)TILE_SIZE == SURFACE_SIZE, "a tile is a surface");
    uint32_t *next = NEW_ARRAY(uint32_t, (size_t)SURFACE_COUNT * TILE_SIZE * TILE_SIZE * 4 / 3);
    textures->tile_texels = next;
    for (int level = 0; level < TILE_LEVELS; level++) {
        size_t area = (size_t)TILE_SIZE * TILE_SIZE >> 2 * level;
        glGetTextureImage(textures->surfaces, level, GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV,
                          (GLsizei)(SURFACE_COUNT * area * sizeof *next), next);
        for (SurfaceLayer layer = 0; layer < SURFACE_COUNT; layer++, next += area)
            textures->tiles[layer].levels[level] = next;
    }
}

const Tile *textures_tiles(Textures *textures, bool mipmaps)
{
    if (!textures->tile_texels)
        copy_tiles(textures);
    for (SurfaceLayer layer = 0; layer < SURFACE_COUNT; layer++)
        textures->tiles[layer].has_mipmaps = mipmaps;
    return textures->tiles;
}
