#include "tests/damage/census/sums.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    LONGEST_LINE = 640,
    MOST_NUMBERS = 40,
    MOST_SUMS = 4096,
    /* Stands for a number among the words. */
    NUMBER = '\1'
};

struct sum {
    uint64_t lines;
    uint64_t numbers[MOST_NUMBERS];
    char words[LONGEST_LINE];
};

static size_t split(const char *line, struct sum *sum)
{
    size_t count = 0;
    char *word = sum->words;

    while (*line) {
        bool is_in_word = word > sum->words && isalnum((uint8_t)word[-1]);
        char *end;

        if (!isdigit((uint8_t)*line) || is_in_word || count == MOST_NUMBERS) {
            *word++ = *line++;
            continue;
        }
        sum->numbers[count++] = strtoull(line, &end, line[1] == 'x' ? 16 : 10);
        *word++ = NUMBER;
        line = end;
    }
    *word = '\0';
    return count;
}

static struct sum *sum_for(struct sums *sums, const char *words)
{
    size_t low = 0;

    for (size_t high = sums->count; low < high;) {
        size_t middle = (low + high) / 2;
        int order = strcmp(sums->list[middle].words, words);

        if (order == 0)
            return &sums->list[middle];
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    /* Not scrap, which goes with each file. */
    if (!sums->list)
        sums->list = malloc(MOST_SUMS * sizeof *sums->list);
    if (!sums->list || sums->count == MOST_SUMS)
        abort();

    struct sum *sum = &sums->list[low];

    memmove(sum + 1, sum, (sums->count++ - low) * sizeof *sum);
    *sum = (struct sum){0};
    memcpy(sum->words, words, strlen(words));
    return sum;
}

void sums_add(struct sums *sums, const char *format, ...)
{
    char line[LONGEST_LINE];
    struct sum one;
    va_list arguments;

    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);

    size_t count = split(line, &one);
    struct sum *sum = sum_for(sums, one.words);

    sum->lines++;
    for (size_t i = 0; i < count; i++)
        sum->numbers[i] += one.numbers[i];
}

void sums_move_to(struct sums *sums, struct pile *text)
{
    for (size_t i = 0; i < sums->count; i++) {
        const uint64_t *number = sums->list[i].numbers;

        pile_say(text, "", formatted("%7" PRIu64 "x ", sums->list[i].lines));
        for (const char *letter = sums->list[i].words; *letter; letter++)
            if (*letter == NUMBER)
                pile_say(text, "", formatted("%" PRIu64, *number++));
            else
                pile_add(text, letter, 1);
        pile_say(text, "", "\n");
    }
    free(sums->list);
    *sums = (struct sums){0};
}
