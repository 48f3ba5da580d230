/* The escapers, and the writer under them. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "cli/text/escape.h"
#include "core/utf8.h"

static void assert_escapes(void (*escape)(struct output *, const char *), const char *text,
                           const char *wanted)
{
    struct output out;

    output_hold(&out);
    escape(&out, text);
    output_char(&out, '\0');
    assert_string_equal(out.data, wanted);
    assert_int_equal(output_close(&out), 0);
}

static void a_terminal_gets_no_controls(void **state)
{
    (void)state;
    assert_escapes(output_terminal_text, "\xc3\xa9 \xf0\x9f\x8c\x8d", "\xc3\xa9 \xf0\x9f\x8c\x8d");
    assert_escapes(output_terminal_text, "\x1b[2J\r\x7f", "\\x1b[2J\\x0d\\x7f");
    assert_escapes(output_terminal_text, "\xc2\x9b \x9b \xe2\x80", "\\u009b \\x9b \\xe2\\x80");
    assert_escapes(output_terminal_text, "\xe2\x80\xae\xe2\x80\xac\xe2\x81\xa9",
                   "\\u202e\\u202c\\u2069");
}

static void json_is_always_utf8(void **state)
{
    (void)state;
    assert_escapes(output_json_text, NULL, "null");
    assert_escapes(output_json_text, "a\"\\\n\t\x01\xc3\xa9", "\"a\\\"\\\\\\n\\t\\u0001\xc3\xa9\"");
    assert_escapes(output_json_text, "\xf0\x9f\x8c-\xc0\x80",
                   "\"\xef\xbf\xbd-\xef\xbf\xbd\xef\xbf\xbd\"");
}

static void a_path_is_one_shell_word(void **state)
{
    (void)state;
    assert_escapes(output_shell_path, "dir/a-1.ndb", "dir/a-1.ndb");
    assert_escapes(output_shell_path, "", "''");
    assert_escapes(output_shell_path, "-rf *", "./'-rf *'");
    assert_escapes(output_shell_path, "it's $(x)", "'it'\\''s $(x)'");
    assert_escapes(output_shell_path, "a\nb", "'a'$'\\x0a''b'");
}

static void characters_end_where_the_library_says(void **state)
{
    (void)state;
    for (unsigned pair = 0; pair <= UINT16_MAX; pair++) {
        const uint8_t bytes[] = {(uint8_t)(pair >> 8), (uint8_t)pair, 0xbf, 0x80};

        for (size_t size = 1; size <= sizeof bytes; size++) {
            uint32_t character;
            bool is_valid;

            assert_int_equal(next_character((const char *)bytes, size, &character),
                             utf8_step((struct bytes){bytes, size}, &is_valid));
            assert_int_equal(character != ILL_FORMED, is_valid);
        }
    }
}

static void assert_shortcuts_agree(const uint8_t *bytes, size_t size)
{
    const char *text = (const char *)bytes;
    uint32_t character;
    size_t length = next_character(text, size, &character);
    bool is_plain = !is_unprintable(character) && character != '"' && character != '\\';
    struct output out;

    output_hold(&out);
    output_json(&out, text, size);
    /* An escape starts with a backslash, and what is ill-formed becomes U+FFFD. */
    if (is_plain)
        assert_memory_equal(out.data + 1, text, length);
    else if (character == ILL_FORMED)
        assert_memory_equal(out.data + 1, "\xef\xbf\xbd", 3);
    else
        assert_int_equal(out.data[1], '\\');
    assert_int_equal(output_close(&out), 0);
}

static void shortcuts_agree_with_the_decoder(void **state)
{
    static const uint8_t tails[][2] = {{0x8b, 0x80}, {0xa8, 'a'}, {0xbf, 0xbf}, {0xc0, 0x80}};

    (void)state;
    for (unsigned pair = 0; pair <= UINT16_MAX; pair++) {
        /* Behind any other first byte, the rest has no say. */
        for (size_t i = 0; i < (pair >= 0xe000 ? COUNT_OF(tails) : 1); i++) {
            const uint8_t bytes[] = {(uint8_t)(pair >> 8), (uint8_t)pair, tails[i][0], tails[i][1]};

            for (size_t size = 1; size <= (pair >= 0xe000 ? sizeof bytes : 2); size++)
                assert_shortcuts_agree(bytes, size);
        }
    }
}

static size_t prefix_by_steps(struct bytes text)
{
    size_t at = 0;

    for (bool is_valid = true; at < text.size && is_valid;) {
        size_t step = utf8_step(after(text, at), &is_valid);

        at += is_valid ? step : 0;
    }
    return at;
}

/* Long text is validated in blocks, so each run of edge bytes is tried across their border. */
static void blocks_agree_with_the_decoder(void **state)
{
    static const uint8_t edges[] = {0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1,
                                    0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5};
    static const size_t places[] = {0, 12, 13, 14, 15, 16, 31};
    const size_t count = COUNT_OF(edges);
    uint8_t bytes[36];

    (void)state;
    for (size_t run = 0; run < count * count * count * 4; run++) {
        for (size_t i = 0; i < COUNT_OF(places); i++) {
            uint8_t *at = bytes + places[i];
            struct bytes text = {bytes, sizeof bytes};

            memset(bytes, 'a', sizeof bytes);
            at[0] = edges[run / 4 % count];
            at[1] = edges[run / 4 / count % count];
            at[2] = edges[run / 4 / count / count];
            at[3] = run & 1 ? 0x80 : 'a';
            at[4] = run & 2 ? 0xbf : 'a';
            assert_int_equal(utf8_prefix(text), prefix_by_steps(text));
        }
    }
}

static void held_output_comes_back_across_its_spill(void **state)
{
    const uint32_t count = 700000;
    struct output held;
    struct output copy;

    (void)state;
    output_hold(&held);
    output_hold(&copy);
    for (uint32_t i = 0; i < count; i++)
        output_bytes(&held, &i, sizeof i);
    output_append(&copy, &held);
    assert_true(copy.flushed > 0 && copy.used > 0);
    assert_int_equal(output_size(&copy), 4 * count);
    for (uint32_t first = 0, numbers[1000]; first < count; first += 1000) {
        assert_int_equal(output_read_back(&copy, 4ULL * first, numbers, sizeof numbers), 0);
        for (uint32_t i = 0; i < 1000; i++)
            assert_int_equal(numbers[i], first + i);
    }
    assert_int_equal(output_close(&held), 0);
    assert_int_equal(output_close(&copy), 0);
}

static void formatted_text_may_be_longer_than_a_claim(void **state)
{
    (void)state;
    for (int width = OUTPUT_MOST_CLAIM - 1; width <= OUTPUT_MOST_CLAIM + 1; width++) {
        struct output out;

        output_hold(&out);
        output_format(&out, "%*d", width, 42);
        assert_int_equal(out.used, width);
        assert_memory_equal(out.data + width - 3, " 42", 3);
        assert_int_equal(output_close(&out), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_terminal_gets_no_controls),
        cmocka_unit_test(json_is_always_utf8),
        cmocka_unit_test(a_path_is_one_shell_word),
        cmocka_unit_test(characters_end_where_the_library_says),
        cmocka_unit_test(shortcuts_agree_with_the_decoder),
        cmocka_unit_test(blocks_agree_with_the_decoder),
        cmocka_unit_test(held_output_comes_back_across_its_spill),
        cmocka_unit_test(formatted_text_may_be_longer_than_a_claim),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
