#include "cli/build/csv/truth.h"

#include <string.h>
#include <strings.h>

static bool find_word(const char *cell, const char *const (*pairs)[2],
                      int (*compare)(const char *, const char *), bool *truth)
{
    for (; (*pairs)[0]; pairs++) {
        *truth = compare(cell, (*pairs)[0]) == 0;
        if (*truth || compare(cell, (*pairs)[1]) == 0)
            return true;
    }
    return false;
}

static const char *const spreadsheet_words[][2] = {
    {"TRUE", "FALSE"},       {"WAHR", "FALSCH"}, {"VRAI", "FAUX"},   {"VERDADERO", "FALSO"},
    {"VERDADEIRO", "FALSO"}, {"VERO", "FALSO"},  {"WAAR", "ONWAAR"}, {NULL}};

bool is_spreadsheet_truth(const char *cell, bool *truth)
{
    return find_word(cell, spreadsheet_words, strcmp, truth);
}

bool read_truth(const char *cell, bool *truth)
{
    static const char *const typed_words[][2] = {{"1", "0"}, {"yes", "no"}, {NULL}};

    return find_word(cell, spreadsheet_words, strcasecmp, truth)
           || find_word(cell, typed_words, strcasecmp, truth);
}
