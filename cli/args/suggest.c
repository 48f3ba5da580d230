#include "cli/args/suggest.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>

enum {
    LONGEST_WORD = 48
};

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Letters added, dropped, changed, or swapped with a neighbour. */
static size_t edit_distance(const char *typed, const char *name)
{
    size_t rows = strlen(typed);
    size_t columns = strlen(name);
    uint8_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};

    if (rows > LONGEST_WORD || columns > LONGEST_WORD)
        return SIZE_MAX;
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t best = i + j;

            if (i && j) {
                size_t change = tolower((unsigned char)typed[i - 1]) != name[j - 1];

                best = smaller(cost[i - 1][j - 1] + change,
                               smaller(cost[i - 1][j], cost[i][j - 1]) + 1);
            }
            if (i > 1 && j > 1 && typed[i - 1] == name[j - 2] && typed[i - 2] == name[j - 1])
                best = smaller(best, (size_t)cost[i - 2][j - 2] + 1);
            cost[i][j] = (uint8_t)best;
        }
    }
    return cost[rows][columns];
}

void suggestion_offer(struct suggestion *suggestion, const char *name)
{
    size_t length = strlen(suggestion->typed);
    size_t allowed = 1 + length / 4;
    size_t distance = edit_distance(suggestion->typed, name);

    if (length >= 3 && strstr(name, suggestion->typed))
        distance = smaller(distance, allowed);
    if (distance <= allowed && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = name;
        suggestion->distance = distance;
    }
}
