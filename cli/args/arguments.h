/* The command line, parsed. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include <dbmend/core.h>

enum flag_bit {
    FLAG_OUTPUT = 1 << 0,
    FLAG_IN_PLACE = 1 << 1,
    FLAG_DRY_RUN = 1 << 2,
    FLAG_SAFE = 1 << 3,
    FLAG_STRICT = 1 << 4,
    FLAG_RESEAL = 1 << 5,
    FLAG_REFERENCE = 1 << 6,
    FLAG_FORCE = 1 << 7,
    FLAG_CSV = 1 << 8,
    FLAG_OFFSET = 1 << 9,
    FLAG_LENGTH = 1 << 10,
    FLAG_COUNT = 1 << 11,
    FLAG_SEED = 1 << 12,
    FLAG_JOBS = 1 << 13,
    FLAG_FILES_FROM = 1 << 14,
    FLAG_NULL = 1 << 15,
    FLAG_FORMAT = 1 << 16,
    FLAG_REPORT = 1 << 17,
    FLAG_MAX_FINDINGS = 1 << 18,
    FLAG_MAX_RECORD = 1 << 19,
    FLAG_MAX_GROWTH = 1 << 20,
    FLAG_QUIET = 1 << 21,
    FLAG_COLOR = 1 << 22,
    FLAG_HELP = 1 << 23,
    FLAG_VERSION = 1 << 24
};

/* A text that was not given is NULL, and a number 0 unless a comment says otherwise. */
struct arguments {
    unsigned given; /* a set of flag_bit */
    char **operands;
    size_t operand_count;
    const char *output;
    const char *reference;
    const char *files_from;
    const char *format;
    const char *report; /* "text" */
    const char *color;  /* "auto" */
    uint64_t offset;
    uint64_t length; /* UINT64_MAX */
    uint64_t count;  /* 100 */
    uint64_t seed;
    uint64_t jobs;
    uint64_t max_findings; /* 100; 0 for all */
    uint64_t max_record;
    uint64_t max_growth;
};

struct command;

static inline bool has_flag(const struct arguments *arguments, enum flag_bit flag)
{
    return (arguments->given & (unsigned)flag) != 0;
}

/* `argv[0]` is the command's name. Complains and returns false on a mistake. */
bool parse_arguments(const struct command *command, int argc, char **argv,
                     struct arguments *arguments);

/* Options with the format, the limits, --strict and --reseal set; NULL if memory runs out. */
dbmend_options *options_from_arguments(const struct arguments *arguments);

/* By --color, NO_COLOR, TERM and whether `fd` is a terminal. */
bool wants_color(const struct arguments *arguments, int fd);

/* -j, or the number of cores that this process may use. */
unsigned thread_count(const struct arguments *arguments);

#endif
