#include "server/formats/anvil/region.h"
#include "common/paths.h"
#include "server/formats/compression/compression.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    SECTOR_SIZE = 4096,
    HEADER_SECTORS = 2, // the chunks' places, and then their times
    PLACE_SIZE = 4,     // three bytes for a chunk's first sector, and one for their number
    LENGTH_SIZE = 4,    // before a chunk's method and its bytes
    MAX_LENGTH = 256 * SECTOR_SIZE,
    HELD_ACROSS = 2, // open regions, in a square

    METHOD_GZIP = 1,
    METHOD_ZLIB = 2,
    METHOD_NONE = 3,
    METHOD_LZ4 = 4,
    METHOD_EXTERNAL = 128, // added to those: the bytes are in a file of their own
};

typedef struct {
    bool used;
    AnvilPos pos;
    int fd;            // or -1
    const char *fault; // or NULL
    int error_number;  // or zero
    uint8_t places[SECTOR_SIZE];
} Region;

struct RegionReader {
    const char *folder;
    Region regions[HELD_ACROSS * HELD_ACROSS];
    Buffer packed, plain;
};

RegionReader *region_reader_create(const char *folder)
{
    RegionReader *reader = NEW(RegionReader);
    reader->folder = folder;
    return reader;
}

static void close_region(Region *region)
{
    if (region->used && region->fd >= 0)
        close(region->fd);
}

void region_reader_destroy(RegionReader *reader)
{
    for (size_t i = 0; i < COUNT_OF(reader->regions); i++)
        close_region(&reader->regions[i]);
    ARRAY_FREE(&reader->packed);
    ARRAY_FREE(&reader->plain);
    free(reader);
}

static const Region *open_region(RegionReader *reader, AnvilPos pos)
{
    int mask = HELD_ACROSS - 1;
    Region *region = &reader->regions[(pos.z & mask) * HELD_ACROSS + (pos.x & mask)];
    if (region->used && region->pos.x == pos.x && region->pos.z == pos.z)
        return region;
    close_region(region);
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/r.%d.%d.mca", reader->folder, pos.x, pos.z);
    // A pipe of that name must not be waited for.
    *region =
        (Region){.used = true, .pos = pos, .fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC)};
    ssize_t size = region->fd < 0 ? -1 : pread(region->fd, region->places, SECTOR_SIZE, 0);
    if (size < 0 && errno != ENOENT)
        region->error_number = errno;
    if (size > 0 && size < SECTOR_SIZE) {
        region->fault = "it is truncated within its list of chunks";
        memset(region->places, 0, SECTOR_SIZE);
    }
    return region;
}

bool region_is_sound(RegionReader *reader, AnvilPos region, Error *error)
{
    const Region *file = open_region(reader, region);
    if (file->error_number)
        return error_set(error, "%s", strerror(file->error_number));
    return !file->fault || error_set(error, "%s", file->fault);
}

// Zero if there is no such chunk.
static off_t find_chunk(RegionReader *reader, AnvilPos pos, int *fd)
{
    const Region *region =
        open_region(reader, (AnvilPos){pos.x >> REGION_SHIFT, pos.z >> REGION_SHIFT});
    int mask = REGION_SIZE - 1, number = (pos.z & mask) * REGION_SIZE + (pos.x & mask);
    *fd = region->fd;
    return (off_t)big_endian(&region->places[number * PLACE_SIZE], PLACE_SIZE - 1) * SECTOR_SIZE;
}

bool region_lists_chunk(RegionReader *reader, AnvilPos pos)
{
    return find_chunk(reader, pos, &(int){0}) != 0;
}

static bool read_exactly(int fd, off_t offset, void *bytes, size_t size, Error *error)
{
    ssize_t got = pread(fd, bytes, size, offset);
    return got == (ssize_t)size ||
           error_set(error, "%s", got < 0 ? strerror(errno) : "it lies past the end of the file");
}

static bool read_external(RegionReader *reader, AnvilPos pos, Error *error)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/c.%d.%d.mcc", reader->folder, pos.x, pos.z);
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return error_set(error, "%s is not a regular file", path);
    return file_read(path, REGION_MAX_CHUNK_SIZE, &reader->packed, error);
}

static bool read_packed(RegionReader *reader, AnvilPos pos, int fd, off_t offset, int *method,
                        Error *error)
{
    uint8_t header[LENGTH_SIZE + 1];
    if (offset < HEADER_SECTORS * SECTOR_SIZE)
        return error_set(error, "it lies within the file's header");
    if (!read_exactly(fd, offset, header, sizeof header, error))
        return false;
    uint64_t length = big_endian(header, LENGTH_SIZE);
    *method = header[LENGTH_SIZE] & ~METHOD_EXTERNAL;
    reader->packed.count = 0;
    if (header[LENGTH_SIZE] & METHOD_EXTERNAL)
        return read_external(reader, pos, error);
    if (length < 2 || length > MAX_LENGTH)
        return error_set(error, "its length is impossible");
    return read_exactly(fd, offset + (off_t)sizeof header,
                        buffer_extend(&reader->packed, length - 1), length - 1, error);
}

static bool unpack(RegionReader *reader, int method, Bytes *tags, Error *error)
{
    Bytes packed = buffer_bytes(&reader->packed);
    bool ok = true;
    if (method == METHOD_GZIP || method == METHOD_ZLIB)
        ok = compression_inflate(packed, REGION_MAX_CHUNK_SIZE, &reader->plain, error);
    else if (method == METHOD_LZ4)
        ok = compression_unpack_lz4(packed, REGION_MAX_CHUNK_SIZE, &reader->plain, error);
    else if (method != METHOD_NONE)
        ok = error_set(error, "it is compressed in an unknown way, number %d", method);
    *tags = method == METHOD_NONE ? packed : buffer_bytes(&reader->plain);
    return ok;
}

AnvilState region_read_chunk(RegionReader *reader, AnvilPos pos, BlockCensus *census,
                             AnvilChunk *chunk, Error *error)
{
    int fd, method = 0;
    off_t offset = find_chunk(reader, pos, &fd);
    if (offset == 0)
        return ANVIL_ABSENT;
    Bytes tags;
    if (!read_packed(reader, pos, fd, offset, &method, error) ||
        !unpack(reader, method, &tags, error))
        return ANVIL_DAMAGED;
    return anvil_chunk_decode(tags, census, chunk, error);
}
