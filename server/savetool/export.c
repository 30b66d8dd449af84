// farfield-save export
#include "common/paths.h"
#include "server/savetool/commands.h"
#include "server/savetool/region.h"
#include "server/store/store.h"
#include "server/vox/vox.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct {
    VoxelBox box;
    bool edits_only;
    Region region;
    Sampler *sampler;
    OverridesCodec *codec;
    Stencil stencil;
    int64_t voxels;
    Chunk chunk;
} Export;

static void collect_chunk(Export *export, ChunkPos pos)
{
    const Blob *overrides = region_overrides(&export->region, pos);
    Material uniform;
    bool blank = export->edits_only ||
                 (sampler_uniform(export->sampler, pos, &uniform) && uniform == MATERIAL_AIR);
    if (blank && !overrides)
        return;
    if (blank)
        chunk_fill(&export->chunk, MATERIAL_AIR);
    else
        sampler_chunk(export->sampler, pos, &export->chunk);
    if (overrides)
        overrides_apply(export->codec, blob_bytes(overrides), &export->chunk);

    for (int index = 0; index < CHUNK_VOLUME; index++) {
        Material material = export->chunk.material[index];
        VoxelPos voxel = chunk_voxel_at(pos, index);
        if (material != MATERIAL_AIR && box_contains(export->box, voxel)) {
            stencil_add(&export->stencil, voxel, material);
            export->voxels++;
        }
    }
}

static bool collect(Export *export, Error *error)
{
    int64_t count = box_chunk_count(export->box);
    if (count > STORE_MAX_CHUNKS)
        return error_set(error, "that box touches %" PRId64 " chunks, and the limit is %d", count,
                         STORE_MAX_CHUNKS);
    Meter meter = meter_start("exporting");
    for (int64_t i = 0; i < count && export->voxels <= VOX_MAX_VOXELS; i++) {
        collect_chunk(export, box_chunk_at(export->box, i));
        meter_update(&meter, (double)i / (double)count);
    }
    meter_end(&meter);
    if (export->voxels > VOX_MAX_VOXELS)
        return error_set(error, "that box holds more than %d voxels", VOX_MAX_VOXELS);
    return export->voxels > 0 || error_set(error, "there is nothing to export in that box");
}

static bool write_file(const Export *export, const char *path, Error *error)
{
    Buffer file = {0};
    vox_write(&export->stencil, &file);
    bool ok = file_write(path, buffer_bytes(&file), 0666, error);
    ARRAY_FREE(&file);
    VoxelPos corner = export->stencil.box.min;
    if (ok)
        printf("exported %" PRId64 " voxels, whose lowest corner is %d,%d,%d\n", export->voxels,
               corner.x, corner.y, corner.z);
    return ok;
}

static bool export_box(SaveFile *save, VoxelBox box, bool edits_only, const char *path,
                       Error *error)
{
    Export *export = NEW(Export);
    export->box = box;
    export->edits_only = edits_only;
    export->sampler = sampler_create(save->generator);
    export->codec = overrides_codec_create();
    bool ok = region_load(&export->region, &save->db, box, error) && collect(export, error) &&
              write_file(export, path, error);
    stencil_free(&export->stencil);
    region_free(&export->region);
    overrides_codec_destroy(export->codec);
    sampler_destroy(export->sampler);
    free(export);
    return ok;
}

int save_tool_export(int argc, char **argv)
{
    const char *corners = NULL;
    bool edits_only = false;
    CliSpec spec = {
        .program = "farfield-save export",
        .usage = "WORLD FILE.vox --box X0,Y0,Z0,X1,Y1,Z1",
        .about = "Writes all but the air in a box as a MagicaVoxel scene.",
        .flags =
            (CliFlag[]){{"box", "X0,Y0,Z0,X1,Y1,Z1", "two opposite corners, both included",
                         .text = &corners},
                        {"edits-only", NULL, "leave the generated land out", .on = &edits_only},
                        {0}},
        .min_words = 2,
        .max_words = 2,
    };
    Cli cli;
    if (!cli_parse(&cli, &spec, argc, argv))
        return cli.exit_code;
    VoxelBox box;
    Error error;
    if (!corners)
        return cli_usage_error(&cli, "say what with --box X0,Y0,Z0,X1,Y1,Z1");
    if (!parse_box(corners, &box, &error))
        return cli_usage_error(&cli, "--box: %s", error.message);
    SaveFile save = {0};
    bool ok = tool_check_output(cli.words[1], &error) &&
              tool_open_snapshot(&save, cli.words[0], &error) &&
              export_box(&save, box, edits_only, cli.words[1], &error);
    save_close(&save);
    return tool_exit_code(&cli, ok, &error);
}
