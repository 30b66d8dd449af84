// An operator's table of blocks, and names of blocks as they may come from a file.
#include "common/text.h"
#include "server/formats/blocks/census.h"
#include "tests/fuzz/fuzz.h"

void fuzz_start(void)
{
    fuzz_add_text_seed("# ours\nminecraft:oak_* = gold\n35:14,brick\n\"torch\"\tair\n");
    fuzz_add_text_seed("minecraft:waxed_stone_brick_stairs[waterlogged=true]");
}

void fuzz_one(Bytes input)
{
    BlockTable table;
    Error error;
    block_table_load(&table, fuzz_as_file(input), &error);
    BlockCensus census = {.table = &table};
    BlockKind *kinds[] = {census_find_state(&census, input), census_find_luanti(&census, input),
                          census_find_number(&census, 35, 14)};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        FUZZ_REQUIRE(material_exists(kinds[i]->material));
        kinds[i]->count++;
    }
    char report[256];
    census_describe(&census, report, sizeof report);
    FUZZ_REQUIRE(text_is_plain(report));
    census_free(&census);
    block_table_free(&table);
}
