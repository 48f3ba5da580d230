#include "cli/stress/cause.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "cli/linux/extensions.h"
#include "cli/stress/crash_reports.h"

enum {
    RUST_PANIC_EXIT = 101,
    /* A script that starts the reader passes on its signal as this much more. */
    SHELL_SIGNAL_EXIT = 128
};

const char *failure_name(enum failure_kind kind)
{
    static const char *const names[FAILURE_KINDS] = {"crash", "hang", "refusal"};

    return names[kind];
}

/* NULL for a signal that no fault of a program raises. */
static const char *fault_name(int signal_number)
{
    static const struct {
        int number;
        const char *name;
    } faults[] = {{SIGSEGV, "SIGSEGV"}, {SIGABRT, "SIGABRT"}, {SIGBUS, "SIGBUS"},
                  {SIGFPE, "SIGFPE"},   {SIGILL, "SIGILL"},   {SIGTRAP, "SIGTRAP"},
                  {SIGKILL, "SIGKILL"}};

    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++)
        if (faults[i].number == signal_number)
            return faults[i].name;
    return NULL;
}

static bool is_complaint(const char *line)
{
    static const char *const words[] = {"error", "invalid",    "fail",        "fatal",   "cannot",
                                        "bad ",  "unexpected", "unsupported", "unknown", "corrupt"};

    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (contains_in_any_case(line, words[i]))
            return true;
    return false;
}

/* The last line that is not empty, and if so asked, that reads as a complaint. */
static struct phrase last_line(const char *text, bool must_complain)
{
    struct phrase last = {""};

    for (; *text; text = line_after(text)) {
        struct phrase line = rest_of_line(text);

        if (must_complain ? is_complaint(line.text) : *line.text != '\0')
            last = line;
    }
    return last;
}

/* Any other line of standard output is likely a record, which would make each run a cause. */
static void add_last_words(struct phrase *name, const struct run_result *result)
{
    struct phrase line = last_line(result->errors.text, true);

    if (!*line.text)
        line = last_line(result->errors.text, false);
    if (!*line.text)
        line = last_line(result->output.text, true);
    if (*line.text) {
        phrase_add(name, ": ");
        phrase_add_masked(name, line.text);
    }
}

static void name_signal(struct phrase *name, int number, const struct run_result *result)
{
    if (fault_name(number))
        phrase_add(name, fault_name(number));
    else
        (void)snprintf(name->text, sizeof name->text, "signal %d", number);
    /* A program says why it aborts; any other signal takes it by surprise. */
    if (number == SIGABRT)
        add_last_words(name, result);
}

bool find_cause(const struct run_result *result, bool is_valid, struct cause *cause)
{
    int number = result->number;

    *cause = (struct cause){.kind = FAILURE_CRASH};
    if (read_crash_report(result->errors.text, &cause->name, &cause->detail))
        return true;
    if (result->ending == ENDED_BY_TIMEOUT) {
        cause->kind = FAILURE_HANG;
        phrase_add(&cause->name, "still running at the timeout");
    } else if (result->ending == ENDED_BY_SIGNAL) {
        name_signal(&cause->name, number, result);
    } else if (fault_name(number - SHELL_SIGNAL_EXIT)) {
        name_signal(&cause->name, number - SHELL_SIGNAL_EXIT, result);
    } else if (number == RUST_PANIC_EXIT || (number && is_valid)) {
        cause->kind = number == RUST_PANIC_EXIT ? FAILURE_CRASH : FAILURE_REFUSAL;
        (void)snprintf(cause->name.text, sizeof cause->name.text, "exit %d", number);
        add_last_words(&cause->name, result);
    } else {
        return false;
    }
    return true;
}

int compare_causes(const struct cause *a, const struct cause *b)
{
    return a->kind == b->kind ? strcmp(a->name.text, b->name.text) : (int)a->kind - (int)b->kind;
}
