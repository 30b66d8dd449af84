// farfield-save export
#include "common/paths.h"
#include "server/formats/schematic/schematic.h"
#include "server/formats/vox/vox.h"
#include "server/savetool/chunk_loader.h"
#include "server/savetool/commands.h"
#include "server/savetool/region.h"
#include "server/store/store.h"
#include "server/voxels/boxes.h"

#include <fnmatch.h>
#include <inttypes.h>
#include <stdio.h>

typedef struct {
    Slice slice;
    VoxelBox box; // in it
    bool edits_only;
    Region region;
    ChunkLoader *loader;
    VoxelSet voxels;
    int64_t count;
} Export;

// False if there is nothing but air to export there.
static bool load_chunk(const Export *export, ChunkPos pos)
{
    ChunkLoader *loader = export->loader;
    const Blob *overrides = region_overrides(&export->region, pos);
    if (!export->edits_only)
        return chunk_loader_load(loader, pos, overrides);
    if (!overrides)
        return false;
    chunk_fill(&loader->chunk, MATERIAL_AIR);
    return overrides_apply(loader->codec, blob_bytes(overrides), &loader->chunk);
}

static void collect_chunk(Export *export, ChunkPos pos)
{
    if (!load_chunk(export, pos))
        return;
    for (int index = 0; index < CHUNK_VOLUME; index++) {
        Material material = export->loader->chunk.material[index];
        VoxelPos voxel = chunk_voxel_at(pos, index);
        if (material != MATERIAL_AIR && box_contains(export->box, voxel)) {
            voxel_set_add(&export->voxels, voxel, material);
            export->count++;
        }
    }
}

static bool collect(Export *export, Error *error)
{
    int64_t count = box_chunk_count(export->box);
    if (count > STORE_MAX_CHUNKS)
        return error_set(error, "that box touches %" PRId64 " chunks, and the limit is %d", count,
                         STORE_MAX_CHUNKS);
    ProgressBar bar = progress_bar_start("exporting");
    for (int64_t i = 0; i < count && export->count <= VOX_MAX_VOXELS; i++) {
        collect_chunk(export, box_chunk_at(export->box, i));
        progress_bar_update(&bar, (double)i / (double)count);
    }
    progress_bar_end(&bar);
    if (export->count > VOX_MAX_VOXELS)
        return error_set(error, "that box holds more than %d voxels", VOX_MAX_VOXELS);
    return export->count > 0 || error_set(error, "there is nothing to export in that box");
}

static bool encode(const VoxelSet *voxels, const char *path, Buffer *file, Error *error)
{
    if (fnmatch("*.schem", path, FNM_CASEFOLD) == 0)
        return schematic_write(voxels, file, error);
    if (fnmatch("*.@(schematic|litematic|mts)", path, FNM_CASEFOLD | FNM_EXTMATCH) == 0)
        return error_set(error, "%s: that format is only imported; name a .schem or a .vox file",
                         path);
    vox_write(voxels, file);
    return true;
}

static bool write_file(const Export *export, const char *path, Error *error)
{
    Buffer file = {0};
    bool ok = encode(&export->voxels, path, &file, error) &&
              file_write(path, buffer_bytes(&file), 0666, error);
    ARRAY_FREE(&file);
    Voxel4 corner = voxel4_of(export->slice, export->voxels.box.min);
    if (ok)
        printf("exported %" PRId64 " voxels, whose lowest corner is %s%s\n", export->count,
               voxel4_text(corner).text, export->slice.turned ? ", turned" : "");
    return ok;
}

static bool export_box(Export *export, SaveFile *save, const char *path, Error *error)
{
    export->loader = chunk_loader_create(save->base_land, export->slice);
    bool ok = save_has_slice(save, export->slice, error) &&
              region_load(&export->region, &save->db, export->slice, export->box, error) &&
              collect(export, error) && write_file(export, path, error);
    voxel_set_free(&export->voxels);
    region_free(&export->region);
    chunk_loader_destroy(export->loader);
    return ok;
}

static bool read_box(Export *export, const char *corners, Error *error)
{
    Box4 box;
    if (!parse_box4(corners, SLICE_HOME, &box, error))
        return false;
    bool turned = box.min_w != box.max_w;
    if (turned && box.xyz.min.x != box.xyz.max.x)
        return error_set(error,
                         "a file has three axes, so the corners need the same W or the same X");
    export->slice = (Slice){turned, turned ? box.xyz.min.x : box.min_w};
    return box4_in_slice(box, export->slice, &export->box);
}

int save_tool_export(int argc, char **argv)
{
    const char *corners = NULL;
    Export export = {0};
    CliSpec spec = {
        .program = "farfield-save export",
        .usage = "WORLD FILE --box X0,Y0,Z0,X1,Y1,Z1",
        .about =
            "Writes all but the air in a box as a Sponge schematic if FILE ends in .schem, and\n"
            "otherwise as a MagicaVoxel scene.",
        .flags =
            (CliFlag[]){
                {"box", "X0,Y0,Z0,X1,Y1,Z1",
                 "two opposite corners, both included; each may have a W", .text = &corners},
                {"edits-only", NULL, "leave the generated land out", .on = &export.edits_only},
                {0}},
        .min_words = 2,
        .max_words = 2,
    };
    Cli cli;
    if (!cli_parse(&cli, &spec, argc, argv))
        return cli.exit_code;
    tool_learn_height(cli.words[0]);
    Error error;
    if (!corners)
        return cli_usage_error(&cli, "say what with --box X0,Y0,Z0,X1,Y1,Z1");
    if (!read_box(&export, corners, &error))
        return cli_usage_error(&cli, "--box: %s", error.message);
    SaveFile save;
    bool ok = tool_open_for_output(&save, cli.words[0], cli.words[1], &error) &&
              export_box(&export, &save, cli.words[1], &error);
    save_close(&save);
    return tool_exit_code(&cli, ok, &error);
}
