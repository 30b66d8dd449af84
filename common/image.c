#include "common/image.h"

#include "common/paths.h"

#include <png.h>
#include <sys/stat.h>

Image image_create(int width, int height)
{
    return (Image){width, height, memory_zeroed((size_t)width * (size_t)height, IMAGE_CHANNELS)};
}

void image_free(Image *image)
{
    free(image->pixels);
    *image = (Image){0};
}

bool image_write_png(const Image *image, const char *path, Error *error)
{
    png_image png = {
        .version = PNG_IMAGE_VERSION,
        .width = (png_uint_32)image->width,
        .height = (png_uint_32)image->height,
        .format = PNG_FORMAT_RGB,
        .flags = PNG_IMAGE_FLAG_FAST,
    };
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    uint8_t *encoded = memory_resize(NULL, size, 1);
    bool written = png_image_write_to_memory(&png, encoded, &size, 0, image->pixels, 0, NULL)
                       ? file_write(path, (Bytes){encoded, size}, DEFFILEMODE, error)
                       : error_set(error, "cannot write %s: %s", path, png.message);
    free(encoded);
    return written;
}

bool image_read_png(Image *image, const char *path, Error *error)
{
    png_image png = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_file(&png, path))
        return error_set(error, "cannot read %s: %s", path, png.message);
    if (png.width > IMAGE_MAX_SIDE || png.height > IMAGE_MAX_SIDE) {
        png_image_free(&png);
        return error_set(error, "%s has a side of more than %d pixels", path, IMAGE_MAX_SIDE);
    }
    png.format = PNG_FORMAT_RGB;
    *image = image_create((int)png.width, (int)png.height);
    if (png_image_finish_read(&png, NULL, image->pixels, 0, NULL))
        return true;
    image_free(image);
    return error_set(error, "cannot read %s: %s", path, png.message);
}
