#include "server/create/gdal/sources.h"

#include <cpl_string.h>
#include <errno.h>
#include <limits.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <math.h>
#include <ogr_srs_api.h>
#include <string.h>
#include <strings.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#define FOOT 0.3048             // metres
#define HIGHEST_VOID (-9999.0)  // a lowest value down here is a void that the file did not declare
#define LARGEST_DEGREE_CELL 0.1 // cells of a file that names no system are metres above this

// What is taken from a folder or an archive, where pictures and notes lie beside the heights.
static const char *const endings[] = {".hgt", ".zip", ".gz",  ".tif", ".tiff", ".asc", ".dem",
                                      ".bil", ".flt", ".img", ".dt0", ".dt1",  ".dt2", ".xyz"};
// Masks and counts that come with some products' tiles.
static const char *const companions[] = {"_num.tif", "_msk.tif", "_stk.tif", "_wbm.tif",
                                         "_edm.tif", "_flm.tif", "_hem.tif"};

// Dozens of GDAL's formats can name a URL, so it is the kernel that says no.
static bool forbid_sockets(void)
{
    struct sock_filter rules[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_socket, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EACCES),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    struct sock_fprog program = {COUNT_OF(rules), rules};
    return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
           prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0;
}

// NULL for all. Without the kernel's help, only formats that hold their own data are opened.
static const char *const *allowed_drivers;

void sources_start(void)
{
    static const char *const plain[] = {"SRTMHGT", "GTiff", "PNG", "AAIGrid", "USGSDEM",
                                        "DTED",    "EHdr",  "XYZ", NULL};
    allowed_drivers = forbid_sockets() ? NULL : plain;
    CPLSetErrorHandler(CPLQuietErrorHandler);
    CPLSetConfigOption("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO"); // nothing is left beside the files
    CPLSetConfigOption("GDAL_CACHEMAX", "128");
    OSRSetPROJEnableNetwork(false);
    GDALAllRegister();
}

bool sources_failure(const char *name, Error *error)
{
    const char *cause = CPLGetLastErrorMsg();
    return error_set(error, "cannot read %s: %s", name,
                     *cause ? cause : "it is in no format that GDAL knows");
}

static bool ends_with(const char *name, const char *ending)
{
    size_t length = strlen(name), tail = strlen(ending);
    return length >= tail && strcasecmp(name + length - tail, ending) == 0;
}

static bool ends_with_any(const char *name, const char *const *list, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (ends_with(name, list[i]))
            return true;
    return false;
}

static bool check_local(GDALDatasetH dataset, const char *name, Error *error)
{
    char **files = GDALGetFileList(dataset);
    bool local = true;
    for (char **file = files; file && *file && local; file++)
        local = (VSIIsLocal(*file) && !strstr(*file, "://")) ||
                error_set(error, "%s needs %s, and only local files are read", name, *file);
    CSLDestroy(files);
    return local;
}

static void find_void(GDALRasterBandH band, Source *source)
{
    int declared;
    double range[2] = {0};
    source->void_value = GDALGetRasterNoDataValue(band, &declared);
    if (!declared && GDALDataTypeIsSigned(source->type))
        GDALComputeRasterMinMax(band, false, range);
    source->has_void = declared || range[0] <= HIGHEST_VOID;
    source->void_value = declared ? source->void_value : range[0];
}

static bool describe(GDALDatasetH dataset, const char *name, Source *source, Error *error)
{
    if (GDALGetRasterCount(dataset) == 0)
        return error_set(error,
                         "%s has no heights, or several layers of which one must be chosen "
                         "with gdal_translate",
                         name);
    GDALRasterBandH band = GDALGetRasterBand(dataset, 1);
    *source = (Source){.width = GDALGetRasterXSize(dataset),
                       .depth = GDALGetRasterYSize(dataset),
                       .has_palette = GDALGetRasterColorTable(band) != NULL,
                       .type = GDALGetRasterDataType(band)};
    source->has_transform = GDALGetGeoTransform(dataset, source->transform) == CE_None;
    const char *system = source->has_transform ? GDALGetProjectionRef(dataset) : "";
    if (!*system && source->has_transform && fabs(source->transform[1]) < LARGEST_DEGREE_CELL)
        system = SRS_WKT_WGS84_LAT_LONG;
    if (*system && source->type == GDT_Byte && GDALGetRasterCount(dataset) >= 3)
        return error_set(error, "%s is a coloured picture of the land, not its heights", name);

    const char *unit = GDALGetRasterUnitType(band);
    double metres =
        strcasestr(unit, "foot") || strcasestr(unit, "feet") || ends_with(unit, "ft") ? FOOT : 1;
    source->scale = GDALGetRasterScale(band, NULL) * metres;
    source->offset = GDALGetRasterOffset(band, NULL) * metres;
    find_void(band, source);
    source->name = memory_copy_string(name);
    source->system = *system ? memory_copy_string(system) : NULL;
    return true;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static bool add_file(Sources *sources, const char *name, bool in_archive, Error *error);

// NOLINTNEXTLINE(misc-no-recursion): an archive in an archive is not opened
static bool add_contents(Sources *sources, const char *folder, bool is_archive, Error *error)
{
    char **names = VSIReadDirRecursive(folder);
    if (!names)
        return true;
    size_t count = (size_t)CSLCount(names);
    qsort(names, count, sizeof *names, compare_names);
    bool ok = true;
    for (size_t i = 0; i < count && ok; i++) {
        char name[2 * PATH_MAX];
        snprintf(name, sizeof name, "%s/%s", folder, names[i]);
        if (strrchr(name, '/')[1] != '.' && ends_with_any(name, endings, COUNT_OF(endings)) &&
            !ends_with_any(name, companions, COUNT_OF(companions)))
            ok = add_file(sources, name, is_archive, error);
    }
    CSLDestroy(names);
    return ok;
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool add_file(Sources *sources, const char *name, bool in_archive, Error *error)
{
    char inner[3 * PATH_MAX];
    if (ends_with(name, ".zip") && !in_archive) {
        size_t before = sources->count;
        snprintf(inner, sizeof inner, "/vsizip/{%s}", name);
        return add_contents(sources, inner, true, error) &&
               (sources->count > before ||
                error_set(error, "%s is damaged, or has no file of heights in it", name));
    }
    snprintf(inner, sizeof inner, "%s%s",
             ends_with(name, ".gz") && !ends_with(name, ".hgt.gz") ? "/vsigzip/" : "", name);
    CPLErrorReset();
    GDALDatasetH dataset = GDALOpenEx(inner, GDAL_OF_RASTER, allowed_drivers, NULL, NULL);
    if (!dataset && ends_with(name, ".hgt"))
        return error_set(error,
                         "cannot read %s: an SRTM tile must be whole, and have a name such "
                         "as N42E001.hgt, which says where it is",
                         name);
    if (!dataset)
        return sources_failure(name, error);
    Source source;
    bool ok = check_local(dataset, name, error) && describe(dataset, inner, &source, error);
    GDALClose(dataset);
    if (ok)
        ARRAY_PUSH(sources, source);
    return ok;
}

bool sources_add(Sources *sources, const char *path, Error *error)
{
    char real[PATH_MAX];
    struct stat status;
    if (strstr(path, "://") || strncmp(path, "/vsi", strlen("/vsi")) == 0)
        return error_set(error, "%s: only local files are read, so download it first", path);
    if (!realpath(path, real) || stat(real, &status) != 0)
        return error_set(error, "cannot read %s: %s", path, strerror(errno));
    if (S_ISREG(status.st_mode)) {
        // With "./" in front, GDAL cannot take the name for anything but a file's.
        snprintf(real, sizeof real, "%s%s", *path == '/' ? "" : "./", path);
        return add_file(sources, real, false, error);
    }
    size_t before = sources->count;
    return add_contents(sources, real, false, error) &&
           (sources->count > before || error_set(error, "%s has no files of heights", path));
}

void sources_free(Sources *sources)
{
    ARRAY_EACH (source, sources) {
        free(source->name);
        free(source->system);
    }
    ARRAY_FREE(sources);
}
