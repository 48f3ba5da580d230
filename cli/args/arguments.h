/* The command line, parsed. */
#ifndef CLI_ARGS_ARGUMENTS_H
#define CLI_ARGS_ARGUMENTS_H

#include <dbmend/repair.h>

/* One flag or several. An enum has too few bits. */
typedef uint64_t flag_set;

#define FLAG_OUTPUT ((flag_set)1 << 0)
#define FLAG_IN_PLACE ((flag_set)1 << 1)
#define FLAG_DRY_RUN ((flag_set)1 << 2)
#define FLAG_SAFE ((flag_set)1 << 3)
#define FLAG_STRICT ((flag_set)1 << 4)
#define FLAG_RESEAL ((flag_set)1 << 5)
#define FLAG_REFERENCE ((flag_set)1 << 6)
#define FLAG_FORCE ((flag_set)1 << 7)
#define FLAG_CSV ((flag_set)1 << 8)
#define FLAG_OFFSET ((flag_set)1 << 9)
#define FLAG_LENGTH ((flag_set)1 << 10)
#define FLAG_COUNT ((flag_set)1 << 11)
#define FLAG_SEED ((flag_set)1 << 12)
#define FLAG_JOBS ((flag_set)1 << 13)
#define FLAG_FILES_FROM ((flag_set)1 << 14)
#define FLAG_NULL ((flag_set)1 << 15)
#define FLAG_FORMAT ((flag_set)1 << 16)
#define FLAG_REPORT ((flag_set)1 << 17)
#define FLAG_MAX_FINDINGS ((flag_set)1 << 18)
#define FLAG_MAX_RECORD ((flag_set)1 << 19)
#define FLAG_MAX_GROWTH ((flag_set)1 << 20)
#define FLAG_QUIET ((flag_set)1 << 21)
#define FLAG_COLOR ((flag_set)1 << 22)
#define FLAG_HELP ((flag_set)1 << 23)
#define FLAG_VERSION ((flag_set)1 << 24)
#define FLAG_STATES ((flag_set)1 << 25)
#define FLAG_LIKE ((flag_set)1 << 26)
#define FLAG_ALL ((flag_set)1 << 27)
#define FLAG_LIST_SKIPPED ((flag_set)1 << 28)
#define FLAG_ARCHIVES ((flag_set)1 << 29)
#define FLAG_MAX_MEMBERS ((flag_set)1 << 30)
#define FLAG_MAX_EXPAND ((flag_set)1 << 31)
#define FLAG_FILL_FROM ((flag_set)1 << 32)
#define FLAG_MAPFILE ((flag_set)1 << 33)
#define FLAG_MAX_OUTPUT ((flag_set)1 << 34)
#define FLAG_TIMEOUT ((flag_set)1 << 35)

/* The values of a flag that may be given several times. */
struct text_list {
    const char *items[DBMEND_MOST_COPIES];
    size_t count;
};

/* A text that was not given is NULL, and a number 0 unless a comment says otherwise. */
struct arguments {
    flag_set given;
    char **operands;
    size_t operand_count;
    char **program; /* the words behind --, up to a NULL, for a command that takes them */
    const char *output;
    const char *reference;
    struct text_list copies;
    const char *mapfile;
    const char *like;
    const char *files_from;
    const char *format;
    const char *report;
    const char *color; /* "auto" */
    uint64_t offset;
    uint64_t length; /* UINT64_MAX */
    uint64_t count;  /* 100 */
    uint64_t seed;
    uint64_t timeout; /* in milliseconds; 5000 */
    uint64_t jobs;
    uint64_t max_findings; /* 100; 0 for all */
    uint64_t max_record;
    uint64_t max_growth;
    uint64_t max_members; /* 100,000 */
    uint64_t max_expand;
    uint64_t max_output;
};

struct command;

/* Names, counted from 0; NULL past the last. */
typedef const char *name_at_fn(size_t index);

static inline bool has_flag(const struct arguments *arguments, flag_set flag)
{
    return (arguments->given & flag) != 0;
}

/* `argv[0]` is the name of `command`, which is one of `commands`. Complains and returns false on a
 * mistake. */
bool parse_arguments(const struct command *const *commands, const struct command *command, int argc,
                     char **argv, struct arguments *arguments);

/* Options with the format, the limits, --strict and --reseal set; NULL if memory runs out. */
dbmend_options *options_from_arguments(const struct arguments *arguments);

/* By --color, NO_COLOR, TERM and whether `fd` is a terminal. */
bool wants_color(const struct arguments *arguments, int fd);

/* -j, or the number of cores that this process may use. */
unsigned thread_count(const struct arguments *arguments);

#endif
