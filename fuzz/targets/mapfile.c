/* Any text is refused with its line, or is a map that the library takes and that reads back. */
#include "cli/mapfile/mapfile.h"

#include "cli/text/lines.h"
#include "fuzz/oracles/require.h"

static bool parse(struct mapfile *map, const void *data, size_t size)
{
    bool is_sound = mapfile_parse(map, read_span, &(struct text_span){data, size});

    REQUIRE(is_sound || strncmp(map->error, "line ", strlen("line ")) == 0);
    return is_sound;
}

static void require_round_trip(const struct mapfile *map)
{
    struct mapfile again = {0};
    struct output text;

    output_hold(&text);
    mapfile_print(&text, map);
    if (!text.flushed) {
        REQUIRE(parse(&again, text.data, text.used));
        REQUIRE(again.end == map->end && again.count == map->count);
        REQUIRE(!map->count
                || memcmp(again.unread, map->unread, map->count * sizeof *map->unread) == 0);
    }
    (void)output_close(&text);
    mapfile_free(&again);
}

static bool is_unread(const struct mapfile *map, uint64_t offset)
{
    for (size_t i = 0; i < map->count; i++)
        if (offset - map->unread[i].offset < map->unread[i].length)
            return true;
    return false;
}

static void require_sound_cut(const struct mapfile *map, struct setup *setup)
{
    dbmend_range bytes = {.offset = roll(&setup->dice) % map->end};
    struct mapfile part = {0};

    bytes.length = 1 + roll(&setup->dice) % (map->end - bytes.offset);
    REQUIRE(mapfile_cut(&part, map, bytes));
    REQUIRE(dbmend_options_set_unread(&setup->options, part.unread, part.count) == DBMEND_OK);
    for (int i = 0; i < 8; i++) {
        uint64_t at = roll(&setup->dice) % bytes.length;

        REQUIRE(is_unread(&part, at) == is_unread(map, bytes.offset + at));
    }
    require_round_trip(&part);
    mapfile_free(&part);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct setup setup = setup_of(data, size, NULL);
    struct mapfile map = {0};

    if (parse(&map, setup.input.data, size)) {
        uint64_t input_size = roll(&setup.dice) % (2 * map.end + 1);

        if (map.end)
            require_sound_cut(&map, &setup);
        REQUIRE(mapfile_fit(&map, input_size) == (map.finished <= input_size));
        REQUIRE(dbmend_options_set_unread(&setup.options, map.unread, map.count) == DBMEND_OK);
    }
    mapfile_free(&map);
    return 0;
}
