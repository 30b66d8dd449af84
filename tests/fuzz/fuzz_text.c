// What operators write: settings files, the file of bans, and commands' words, conditions and
// mixes.
#include "common/text.h"
#include "server/commands/words.h"
#include "server/state/access.h"
#include "server/state/config.h"
#include "server/store/filter.h"
#include "server/voxels/mix.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

void fuzz_start(void)
{
    Buffer text = {0};
    Config config;
    settings_reset(&config_table, &config);
    settings_print(&config_table, &config, &text);
    fuzz_add_seed(buffer_bytes(&text));
    ARRAY_FREE(&text);
    fuzz_add_text_seed("\xef\xbb\xbf[server]\r\nMOTD = \"h\u00e9 # there\" ; note\r\n");
    fuzz_add_seed((Bytes){(const uint8_t *)"\xff\xfep\0o\0r\0t\0=\0001\0\n\0", 16});
    fuzz_add_text_seed("# rules\nban 192.0.2.1/24 note\nallow builder\n"
                       "ban 8520f0098930a754748b7ddcb43ef75a0dbf3a0d26381af4eba4a98eaa9b4e6a\n");
    fuzz_add_text_seed("player a since 2h box 1,2,3,4,5,6 since \"2026-05-01 18:30+02\" edit 4");
    fuzz_add_text_seed("70%stone,2.5%moss,air");
    fuzz_add_text_seed("!air,water");
}

static void read_settings(const char *path)
{
    static Config config, again;
    Error error;
    settings_reset(&config_table, &config);
    settings_read_file(&config_table, &config, path, &error);
    SETTINGS_EACH (setting, &config_table) {
        char value[SETTING_VALUE_SIZE];
        setting_format(setting, &config, value);
        FUZZ_REQUIRE(text_is_plain(value) && setting_set(setting, &again, value, &error));
    }
}

static void read_access(const char *path)
{
    static Access access;
    text_copy(access.path, sizeof access.path, path);
    access_load(&access, &(Error){0});
    ARRAY_EACH (line, &access.lines) {
        Subject again;
        FUZZ_REQUIRE(!line->is_rule || (subject_parse(line->subject.text, &again, &(Error){0}) &&
                                        strcmp(again.text, line->subject.text) == 0));
    }
    access_free(&access);
}

static void read_words(Bytes input)
{
    Words words;
    Error error;
    char joined[64];
    if (words_unpack(input, &words, &error))
        words_join(&words, 0, joined, sizeof joined);
    Buffer line = {0};
    buffer_append(&line, input.data, input.size);
    ARRAY_PUSH(&line, '\0');
    Mix mix;
    if (mix_parse((char *)line.items, &mix, &error))
        FUZZ_REQUIRE(material_exists(mix_at(&mix, (VoxelPos){(int32_t)input.size, 0, 0})));
    material_set_parse((char *)line.items, &(MaterialSet){0}, &error);
    HistoryFilter filter = filter_everything();
    if (words_split((char *)line.items, &words, &error))
        for (int i = 0; i + 1 < words.count; i += 2)
            filter_set(&filter, words.items[i], words.items[i + 1], SLICE_HOME, INT32_MAX, &error);
    ARRAY_FREE(&line);
}

void fuzz_one(Bytes input)
{
    const char *path = fuzz_as_file(input);
    read_settings(path);
    read_access(path);
    read_words(input);
}
