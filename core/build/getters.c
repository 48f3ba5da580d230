#include "core/build/getters.h"

#include <inttypes.h>
#include <math.h>

#include "core/utf8.h"

/* From here on, a double cannot tell neighbouring integers apart. */
#define EXACT_INTEGERS 0x1p53

struct whole {
    uint64_t magnitude;
    bool is_negative;
    bool overflows;
};

void blame_kind(dbmend_builder *builder, const struct node *node, const char *wanted)
{
    static const char *const kinds[] = {
        [DBMEND_NULL] = "null",     [DBMEND_BOOL] = "true or false", [DBMEND_INT] = "a number",
        [DBMEND_UINT] = "a number", [DBMEND_FLOAT] = "a number",     [DBMEND_DOUBLE] = "a number",
        [DBMEND_BYTES] = "bytes",   [DBMEND_OBJECT] = "an object",   [DBMEND_LIST] = "a list",
    };

    if (node->value.kind == DBMEND_TEXT)
        builder_blame(builder, node, NULL, "must be %s, not the string \"%.*s\"", wanted,
                      QUOTED(node));
    else
        builder_blame(builder, node, NULL, "must be %s, not %s", wanted, kinds[node->value.kind]);
}

static void offer_all(dbmend_builder *builder, const char *const *words)
{
    for (size_t i = 0; words[i]; i++)
        builder_offer(builder, i, words[i]);
}

/* What dump says of a record of a damaged file, which no format stores. */
static bool is_record_state(const dbmend_builder *builder, const struct node *child)
{
    return builder->error.record > 0 && child - child->parent == tree_root(&builder->tree)
           && strcmp(child->value.key, "state") == 0;
}

bool expect_object(dbmend_builder *builder, const struct node *node, const char *const *keys)
{
    if (!expect_kind(builder, node, DBMEND_OBJECT, "an object"))
        return false;
    for (const struct node *child = first_child(node); child; child = next_child(child)) {
        const char *const *key = keys;

        if (is_record_state(builder, child))
            continue;
        while (*key && strcmp(*key, child->value.key) != 0)
            key++;
        if (!*key) {
            builder_blame(builder, child, NULL, "is not a known key; the keys are");
            offer_all(builder, keys);
            return false;
        }
        if (member(node, *key) != child)
            return REFUSE(builder, child, "is given twice");
    }
    return true;
}

/* Not tolower, which follows the caller's locale. */
static int small_letter(int character)
{
    return character >= 'A' && character <= 'Z' ? character + ('a' - 'A') : character;
}

bool spells(struct bytes text, const char *word)
{
    size_t same = 0;

    while (same < text.size && word[same]
           && small_letter(text.data[same]) == small_letter(word[same]))
        same++;
    return same == text.size && !word[same];
}

bool is_word(const struct node *node, const char *word)
{
    return node->value.kind == DBMEND_TEXT && spells(node_bytes(node), word);
}

bool get_choice(dbmend_builder *builder, const struct node *node, const char *const *choices,
                size_t *result)
{
    if (!node)
        return true;
    if (!expect_kind(builder, node, DBMEND_TEXT, "a string"))
        return false;
    for (*result = 0; choices[*result]; ++*result)
        if (is_word(node, choices[*result]))
            return true;
    builder_blame(builder, node, NULL, "\"%.*s\" is not one of", QUOTED(node));
    offer_all(builder, choices);
    return false;
}

bool get_bool(dbmend_builder *builder, const struct node *node, bool *result)
{
    if (!node)
        return true;
    if (!expect_kind(builder, node, DBMEND_BOOL, "true or false"))
        return false;
    *result = node->value.as.boolean;
    return true;
}

static bool parse_whole(struct bytes text, struct whole *whole)
{
    *whole = (struct whole){.is_negative = text.size && text.data[0] == '-'};
    for (size_t i = whole->is_negative; i < text.size; i++) {
        unsigned digit = (unsigned)text.data[i] - '0';

        if (digit > 9)
            return false;
        whole->overflows |= whole->magnitude > (UINT64_MAX - digit) / 10;
        whole->magnitude = whole->magnitude * 10 + digit;
    }
    return text.size > (size_t)whole->is_negative;
}

static struct whole whole_of(int64_t integer)
{
    return (struct whole){integer < 0 ? 0 - (uint64_t)integer : (uint64_t)integer, integer < 0,
                          false};
}

static bool whole_of_real(dbmend_builder *builder, const struct node *node, struct whole *whole)
{
    double real = node->value.as.real;

    whole->overflows = fabs(real) >= 0x1p64;
    if (whole->overflows)
        return true;
    if (isnan(real))
        return REFUSE(builder, node, "must be a whole number, not NaN");
    if (fabs(real) >= EXACT_INTEGERS)
        return REFUSE(builder, node, "%g is too large to be exact; write out all its digits", real);
    *whole = whole_of((int64_t)real);
    return (double)(int64_t)real == real
           || REFUSE(builder, node, "must be a whole number, not %.15g", real);
}

static bool get_whole(dbmend_builder *builder, const struct node *node, struct whole *whole)
{
    const dbmend_value *value = &node->value;

    *whole = (struct whole){0};
    if (value->kind == DBMEND_FLOAT || value->kind == DBMEND_DOUBLE)
        return whole_of_real(builder, node, whole);
    if (value->kind == DBMEND_INT) {
        *whole = whole_of(value->as.integer);
    } else if (value->kind == DBMEND_UINT) {
        whole->magnitude = value->as.natural;
    } else if (value->kind != DBMEND_TEXT || !parse_whole(node_bytes(node), whole)) {
        blame_kind(builder, node, "a whole number");
        return false;
    }
    whole->is_negative = whole->is_negative && whole->magnitude;
    return true;
}

bool get_natural(dbmend_builder *builder, const struct node *node, uint64_t least, uint64_t most,
                 uint64_t *result)
{
    struct whole whole;

    if (!node)
        return true;
    if (!get_whole(builder, node, &whole))
        return false;
    if (whole.overflows || whole.is_negative || whole.magnitude < least || whole.magnitude > most)
        return REFUSE(builder, node, "is out of range: it must be from %" PRIu64 " to %" PRIu64,
                      least, most);
    *result = whole.magnitude;
    return true;
}

bool get_integer(dbmend_builder *builder, const struct node *node, int64_t least, int64_t most,
                 int64_t *result)
{
    struct whole whole;

    if (!node)
        return true;
    if (!get_whole(builder, node, &whole))
        return false;
    if (whole.overflows || whole.magnitude > whole_of(whole.is_negative ? least : most).magnitude)
        return REFUSE(builder, node, "is out of range: it must be from %" PRId64 " to %" PRId64,
                      least, most);
    *result = whole.is_negative ? -(int64_t)(whole.magnitude - 1) - 1 : (int64_t)whole.magnitude;
    return true;
}

bool get_real(dbmend_builder *builder, const struct node *node, double *result)
{
    const dbmend_value *value = &node->value;
    struct whole whole;

    if (value->kind == DBMEND_FLOAT || value->kind == DBMEND_DOUBLE) {
        *result = value->as.real;
    } else if (value->kind == DBMEND_INT) {
        *result = (double)value->as.integer;
    } else if (value->kind == DBMEND_UINT) {
        *result = (double)value->as.natural;
    } else if (is_word(node, "NaN")) {
        *result = (double)NAN;
    } else if (is_word(node, "Infinity") || is_word(node, "-Infinity")) {
        *result = is_word(node, "Infinity") ? HUGE_VAL : -HUGE_VAL;
    } else if (value->kind == DBMEND_TEXT && parse_whole(node_bytes(node), &whole)
               && !whole.overflows) {
        *result = whole.is_negative ? -(double)whole.magnitude : (double)whole.magnitude;
    } else {
        blame_kind(builder, node, "a number, \"NaN\", \"Infinity\" or \"-Infinity\"");
        return false;
    }
    return true;
}

bool expect_utf8(dbmend_builder *builder, const struct node *node)
{
    if (!expect_kind(builder, node, DBMEND_TEXT, "a string"))
        return false;

    size_t valid = utf8_prefix(node_bytes(node));

    return valid == node->value.as.bytes.size
           || REFUSE(builder, node, "is not UTF-8, from byte %zu on", valid);
}
