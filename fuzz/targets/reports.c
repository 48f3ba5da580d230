/* Every report writer, reached through its command: whatever the file holds, text stays text. */
#include <fcntl.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/build/json/dump.h"
#include "cli/command_line.h"
#include "cli/files/io.h"
#include "core/utf8.h"
#include "fuzz/oracles/rebuild.h"

enum {
    MOST_WORDS = 8
};

static const char direction_override[] = {'\xe2', '\x80', '\xae', '\0'};
static char path[256];

static void remove_file(void)
{
    unlink(path);
}

/* The file's name is as hostile as its content. */
static void write_file(struct bytes content)
{
    int fd = *path ? open(path, O_WRONLY | O_TRUNC) : -1;

    if (!*path) {
        const char *folder = getenv("TMPDIR");
        char suffix[32];
        int length = snprintf(suffix, sizeof suffix, "<xmp>'\"\033[2J\xff%s", direction_override);

        snprintf(path, sizeof path, "%s/dbmend-XXXXXX%s", folder ? folder : "/tmp", suffix);
        fd = mkstemps(path, length);
        REQUIRE(atexit(remove_file) == 0);
    }
    REQUIRE(fd >= 0 && write_all_at(fd, 0, content.data, content.size) == 0);
    /* The program waits for a damaged file that is open for writing, or was just written. */
    REQUIRE(futimens(fd, (struct timespec[2]){{0}}) == 0 && close(fd) == 0);
}

static bool contains(struct bytes text, const char *part)
{
    return memmem(text.data, text.size, part, strlen(part)) != NULL;
}

static void require_harmless_to_terminals(struct bytes text)
{
    for (size_t i = 0; i < text.size; i++)
        REQUIRE((text.data[i] >= ' ' && text.data[i] != 0x7F) || text.data[i] == '\n');
    REQUIRE(!contains(text, direction_override) && !contains(text, "\xc2\x9b"));
}

static void require_json(struct bytes text)
{
#ifndef FUZZ_WITHOUT_JANSSON
    json_t *json =
        json_loadb((const char *)text.data, text.size,
                   JSON_ALLOW_NUL | JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, NULL);

    REQUIRE(json_is_object(json));
    json_decref(json);
#endif
    REQUIRE(starts_with(text, (struct bytes){(const uint8_t *)"{", 1}));
}

static void require_json_lines(struct bytes text)
{
    require_harmless_to_terminals(text);
    while (text.size) {
        const uint8_t *end = memchr(text.data, '\n', text.size);

        REQUIRE(end);
        require_json(slice(text, 0, (size_t)(end - text.data)));
        text = after(text, (size_t)(end - text.data) + 1);
    }
}

static void require_sarif(struct bytes text)
{
    require_harmless_to_terminals(text);
    require_json(text);
}

/* The file's name holds this tag, and so does text that the mutator invents. */
static void require_no_markup(struct bytes text)
{
    require_harmless_to_terminals(text);
    REQUIRE(!contains(text, "<xmp") && contains(text, "</html>"));
}

static void require_no_formula(struct bytes text)
{
    bool is_quoted = false;
    bool starts_cell = true;

    for (size_t i = 0; i < text.size; i++) {
        uint8_t byte = text.data[i];

        REQUIRE(!starts_cell || (byte != '=' && byte != '@' && byte != '+' && byte != '\t'));
        is_quoted ^= byte == '"';
        starts_cell =
            byte == '"' ? starts_cell && is_quoted : !is_quoted && (byte == ',' || byte == '\n');
    }
    REQUIRE(!is_quoted);
}

static void require_dump_builds(struct bytes text, struct bytes file)
{
#ifndef FUZZ_WITHOUT_JANSSON
    dbmend_report report = observe_bytes(file, options_or_defaults(NULL), 0).report;
    dbmend_builder *builder = dbmend_builder_new();
    struct build_result result;

    REQUIRE(builder);
    if (report.errors == 0) {
        REQUIRE(build_from_text(builder, text.data, text.size, &result) == DBMEND_OK);
        REQUIRE(report.warnings || same_bytes((struct bytes){result.data, result.size}, file));
    }
    dbmend_builder_free(builder);
#else
    (void)text;
    (void)file;
#endif
}

static const struct invocation {
    const char *words[MOST_WORDS - 2];
    void (*require)(struct bytes text);
} invocations[] = {
#define CHECK_AND_REPAIR(report, require)                                                 \
    {{"check", "-j1", "--report", report}, require},                                      \
    {                                                                                     \
        {"repair", "-j1", "--dry-run", "--max-growth=16384", "--report", report}, require \
    }
    CHECK_AND_REPAIR("text", require_harmless_to_terminals),
    CHECK_AND_REPAIR("brief", require_harmless_to_terminals),
    CHECK_AND_REPAIR("json", require_json_lines),
    CHECK_AND_REPAIR("sarif", require_sarif),
    CHECK_AND_REPAIR("html", require_no_markup),
    {{"inspect"}, require_harmless_to_terminals},
    {{"inspect", "--offset=20", "--length=99"}, require_harmless_to_terminals},
    {{"dump", "-q", "--max-growth=16384", "--csv", "--states"}, require_no_formula},
    {{"dump", "-q", "--max-growth=16384"}, require_json_lines},
};

static void run(const struct invocation *invocation, struct output *out)
{
    char *words[MOST_WORDS] = {NULL};
    int count = 0;
    size_t which = 0;
    struct arguments arguments;

    while (strcmp(all_commands[which]->name, invocation->words[0]) != 0)
        which++;
    for (; count < MOST_WORDS - 2 && invocation->words[count]; count++)
        words[count] = (char *)invocation->words[count];
    words[count++] = path;
    REQUIRE(parse_arguments(all_commands, all_commands[which], count, words, &arguments));
    arguments.color = "never";
    all_commands[which]->run(&arguments, out);
    REQUIRE(out->error == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct setup setup = setup_of(data, size, NULL);
    const struct invocation *invocation = &PICK(&setup.dice, invocations);
    struct output out;

    write_file(setup.input);
    output_hold(&out);
    run(invocation, &out);

    size_t length = (size_t)output_size(&out);
    uint8_t *printed = malloc(length + 1);
    struct bytes text = {printed, length};

    REQUIRE(printed && output_read_back(&out, 0, printed, length) == 0);
    REQUIRE(utf8_prefix(text) == length);
    invocation->require(text);
    if (invocation == &invocations[COUNT_OF(invocations) - 1])
        require_dump_builds(text, setup.input);
    free(printed);
    output_close(&out);
    return 0;
}
