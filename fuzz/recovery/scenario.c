#include "fuzz/recovery/scenario.h"

#include <stdlib.h>

#include "fuzz/recovery/survey.h"

enum {
    LONGEST_LINE = 2 * LARGEST_FILE,
    MOST_NUMBERS = 4,
    /* In a larger file, a match of two bits with a checksum is too likely to be chance. */
    TWO_BIT_REACH = 1024
};

static const char unread[] = "unread";

static const struct {
    const char *name;
    conversion_fn *convert;
} conversions[CONVERSIONS] = {
    {"", NULL}, {"crlf", to_crlf}, {"utf-8", to_utf8}, {"utf-16", to_utf16}};

struct line {
    const char *verb;
    size_t numbers[MOST_NUMBERS];
    struct bytes hex;
};

static struct bytes from_hex(const char *text)
{
    size_t size = strspn(text, "0123456789abcdef") / 2;
    uint8_t *data = scrap(size);

    for (size_t i = 0; i < size; i++)
        data[i] = (uint8_t)strtoul((char[]){text[2 * i], text[2 * i + 1], '\0'}, NULL, 16);
    return (struct bytes){data, size};
}

static struct line parse_line(struct bytes run)
{
    char *text = memcpy(scrap(run.size + 1), run.data, run.size);
    char *rest = text + strcspn(text, " ");
    struct line line = {.verb = text};

    if (*rest)
        *rest++ = '\0';

    size_t count = strcmp(text, "put") == 0 ? 2 : MOST_NUMBERS;

    for (size_t i = 0; i < count; i++)
        line.numbers[i] = (size_t)min_u64(strtoul(rest, &rest, 10), LARGEST_FILE);
    line.hex = from_hex(rest + strspn(rest, " "));
    return line;
}

static bool is_structure_byte(const struct specimen *specimen, size_t at)
{
    for (size_t i = 0; i < specimen->structure_count; i++)
        if (specimen->structure[i] == at)
            return true;
    return false;
}

/* Whether the rest of the file says what the bytes were that change in place. */
static bool can_be_mended(const struct specimen *specimen, const struct accident *accident)
{
    unsigned bits = 0;

    for (size_t i = 0; i < accident->remove; i++)
        bits += (unsigned)__builtin_popcount(accident->insert.data[i]
                                             ^ specimen->file.data[accident->at + i]);
    if (specimen->family == NABLADB)
        return accident->remove == 1 || (bits <= 2 && specimen->data_end < TWO_BIT_REACH);
    return accident->remove == 1 && is_structure_byte(specimen, accident->at);
}

static enum harm harm_of(const struct specimen *specimen, const struct accident *accident)
{
    bool is_repeat =
        accident->source.end && (accident->source.end == accident->at || !accident->source.start);

    if (accident->remove == accident->insert.size)
        return accident->name != unread && can_be_mended(specimen, accident) ? ALTERS : DESTROYS;
    if (!accident->remove && (is_repeat || !accident->at || accident->at == specimen->file.size))
        return ADDS;
    return SLIPS;
}

static struct accident accident_on(const struct line *line, struct bytes file)
{
    struct accident accident = {line->verb, .at = line->numbers[0], .remove = line->numbers[1]};
    size_t size = line->numbers[2];
    size_t from = line->numbers[3];

    if (strcmp(line->verb, "put") == 0) {
        accident.insert = line->hex;
    } else if (strcmp(line->verb, "zeros") == 0) {
        accident.insert = zeros(size);
    } else if (strcmp(line->verb, unread) == 0) {
        accident.name = unread;
        accident.insert = zeros(accident.remove);
    } else if (strcmp(line->verb, "copy") == 0 && from + size <= file.size) {
        accident.insert = slice(file, from, size);
        accident.source = (struct span){from, from + size};
    } else {
        accident.name = NULL;
    }
    return accident;
}

bool add_accident(struct wreck *wreck, struct accident accident)
{
    if (!accident.name || wreck->accident_count == MOST_ACCIDENTS
        || (!accident.remove && !accident.insert.size))
        return false;
    for (size_t i = 0; i < wreck->accident_count; i++) {
        const struct accident *other = &wreck->accidents[i];

        if (accident.at <= other->at + other->remove && other->at <= accident.at + accident.remove)
            return false;
    }
    wreck->accidents[wreck->accident_count++] = accident;
    return true;
}

static void read_line(struct bytes text, struct scenario *scenario)
{
    const struct specimen *specimen = &scenario->specimen;
    struct line line = parse_line(text);
    struct accident accident = accident_on(&line, specimen->file);

    if (accident.name && accident.at + accident.remove <= specimen->file.size) {
        accident.harm = harm_of(specimen, &accident);
        (void)add_accident(scenario->has_backup ? &scenario->backup : &scenario->wreck, accident);
    }
    for (enum conversion i = CRLF; i < CONVERSIONS; i++)
        if (strcmp(line.verb, conversions[i].name) == 0) {
            scenario->conversion = i;
            scenario->variant = line.numbers[0];
        }
    if (strcmp(line.verb, "window") == 0)
        scenario->window = line.numbers[0];
    scenario->has_backup |= strcmp(line.verb, "backup") == 0;
    scenario->tests_rules |= strcmp(line.verb, "rules") == 0;
}

static struct bytes line_at(struct bytes text)
{
    const uint8_t *end = memchr(text.data, '\n', text.size);

    return slice(text, 0, end ? (size_t)(end - text.data) : text.size);
}

bool read_scenario(struct bytes input, enum family family, struct scenario *scenario)
{
    struct bytes file = input;

    *scenario = (struct scenario){0};
    while (line_at(file).size)
        file = after(file, line_at(file).size + 1);
    file = after(file, 1);
    if (file.size > LARGEST_FILE || !survey_file(file, family, &scenario->specimen))
        return false;
    for (; line_at(input).size; input = after(input, line_at(input).size + 1))
        read_line(slice(line_at(input), 0, LONGEST_LINE), scenario);
    return true;
}

static const char *line_for(const struct accident *accident)
{
    size_t at = accident->at;
    size_t size = accident->insert.size;

    if (strcmp(accident->name, unread) == 0)
        return formatted("unread %zu %zu\n", at, size);
    if (accident->source.end)
        return formatted("copy %zu %zu %zu %zu\n", at, accident->remove, size,
                         accident->source.start);
    if (size > 1 && all_zero(accident->insert))
        return formatted("zeros %zu %zu %zu\n", at, accident->remove, size);
    return formatted("put %zu %zu %s\n", at, accident->remove, as_hex(accident->insert));
}

static void list_accidents(struct pile *text, const struct wreck *wreck)
{
    for (size_t i = 0; i < wreck->accident_count; i++)
        pile_say(text, "", line_for(&wreck->accidents[i]));
}

struct bytes scenario_text(const struct scenario *scenario)
{
    struct pile text = {0};

    list_accidents(&text, &scenario->wreck);
    if (scenario->conversion)
        pile_say(&text, "",
                 formatted("%s %zu\n", conversions[scenario->conversion].name, scenario->variant));
    if (scenario->window)
        pile_say(&text, "", formatted("window %zu\n", scenario->window));
    if (scenario->tests_rules)
        pile_say(&text, "", "rules\n");
    if (scenario->has_backup) {
        pile_say(&text, "", "backup\n");
        list_accidents(&text, &scenario->backup);
    }
    return JOIN(pile_bytes(&text), BYTES("\n"), scenario->specimen.file);
}

/* A map is of the file as it lies on the disk, so it comes after the other accidents. */
static void list_unread(const struct wreck *wreck, struct job *job)
{
    size_t count = 0;
    size_t shift = 0;

    for (size_t i = 0; i < wreck->accident_count && count < COUNT_OF(job->unread); i++) {
        const struct accident *accident = &wreck->accidents[i];

        if (accident->name == unread && !wreck->conversion)
            job->unread[count++] = (dbmend_range){accident->at + shift, accident->remove};
        shift += accident->insert.size - accident->remove;
    }
}

static bool has_hit_header(const struct specimen *specimen, const struct wreck *wreck)
{
    for (size_t i = 0; i < wreck->hit_count; i++)
        if (wreck->hits[i].start < specimen->header_size)
            return true;
    return false;
}

struct trial trial_for(const struct scenario *scenario)
{
    const struct specimen *specimen = &scenario->specimen;
    struct wreck wreck = scenario->wreck;
    struct wreck backup = scenario->backup;

    apply_accidents(specimen, &wreck, conversions[scenario->conversion].convert,
                    &(struct dice){.state = scenario->variant});
    /* Nothing but a sibling can give a table's fields back. */
    if (specimen->family == CYDB && has_hit_header(specimen, &wreck))
        wreck.reference = specimen->file;

    struct trial trial = trial_of("", specimen, &wreck);

    list_unread(&wreck, &trial.job);
    if (scenario->has_backup) {
        apply_accidents(specimen, &backup, NULL, NULL);
        trial.job.copies[0] = backup.file;
    }
    trial.job.max_growth = 2 * (uint64_t)LARGEST_FILE;
    trial.job.window = scenario->window;
    trial.job.delivery = scenario->window ? FROM_READER : FROM_BUFFER;
    trial.job.plan_memory = scenario->window;
    return trial;
}
