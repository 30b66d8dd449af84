// Pictures in memory, and as PNG files. A program that uses this links libpng.
#pragma once

#include "common/error.h"

enum {
    IMAGE_CHANNELS = 3,
    IMAGE_MAX_SIDE = 16384,
};

// 8-bit sRGB as red, green, blue; rows from the top, without padding. Release it with image_free.
typedef struct {
    int width;
    int height;
    uint8_t *pixels;
} Image;

// A black picture.
Image image_create(int width, int height);
void image_free(Image *image);

static inline uint8_t *image_pixel(const Image *image, int x, int y)
{
    return image->pixels + ((size_t)y * (size_t)image->width + (size_t)x) * IMAGE_CHANNELS;
}

// Replaces the file at once, so that nobody sees half a picture.
bool image_write_png(const Image *image, const char *path, Error *error);
bool image_read_png(Image *image, const char *path, Error *error);
