#include "cli/stress/crash_reports.h"

#include <fnmatch.h>
#include <string.h>

struct report {
    const char *line;  /* its first; the rest of the output follows */
    const char *after; /* the keyword in that line */
    struct phrase *name;
    struct phrase *detail;
};

static bool line_matches(const char *line, const char *pattern)
{
    return fnmatch(pattern, rest_of_line(line).text, 0) == 0;
}

/* The first from `line` on, or the end of the text. */
static const char *line_matching(const char *line, const char *pattern)
{
    while (*line && !line_matches(line, pattern))
        line = line_after(line);
    return line;
}

static void add_place(struct phrase *name, const char *joint, const char *place)
{
    if (*place) {
        phrase_add(name, joint);
        phrase_add(name, place);
    }
}

/* A fault that shows in memcpy or malloc is their caller's. */
static bool is_library_frame(const char *frame)
{
    static const char *const patterns[] = {"__*",
                                           "*sanitizer_common*",
                                           "*libsanitizer/*",
                                           "*compiler-rt/*",
                                           "*san_interceptors*",
                                           "*/lib?san.*",
                                           "*/libubsan.*",
                                           "*/libc.so*",
                                           "*sysdeps/*",
                                           "malloc *",
                                           "calloc *",
                                           "realloc *",
                                           "free *",
                                           "operator new*",
                                           "operator delete*"};

    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++)
        if (line_matches(frame, patterns[i]))
            return true;
    return false;
}

/* "#1 0x55d0 in parse reader.c:9:3" gives "parse reader.c:9:3". */
static struct phrase frame_in(const char *line)
{
    const char *at = strchr(line, '#');

    at += strspn(at, "#0123456789 ");
    if (*at == 'x')
        at += strspn(at, "x0123456789abcdef");

    struct phrase frame = rest_of_line(strncmp(at, " in ", 4) == 0 ? at + 4 : at);

    phrase_cut(&frame, " (BuildId");
    return frame;
}

/* Of the first stack: the innermost that names a line of source, or else a place in a program. */
static struct phrase own_frame(const char *report)
{
    struct phrase bare = {""};

    for (const char *line = line_matching(report, "#0 *"); line_matches(line, "#[0-9]* *");
         line = line_after(line)) {
        struct phrase frame = frame_in(line);

        if (is_library_frame(frame.text))
            continue;
        if (line_matches(frame.text, "*[!:]:[0-9]*"))
            return frame;
        if (!*bare.text)
            bare = frame;
    }
    return bare;
}

static void read_sanitizer(const struct report *report)
{
    static const char *const stops[] = {" on ", " (", ":", " 0x"};
    const char *tool = report->after - 1;
    struct phrase fault = rest_of_line(report->after);

    while (tool > report->line && tool[-1] != ' ')
        tool--;
    phrase_add(report->name, tool);
    phrase_cut(report->name, " ");
    phrase_add(report->name, " ");
    for (size_t i = 0; i < sizeof stops / sizeof *stops; i++)
        phrase_cut(&fault, stops[i]);
    phrase_add_masked(report->name, fault.text);
    /* Where the stack runs out is a matter of chance. */
    if (strcmp(fault.text, "stack-overflow") != 0)
        add_place(report->name, " in ", own_frame(report->line).text);
}

static void read_undefined_behaviour(const struct report *report)
{
    struct phrase place = rest_of_line(report->line);

    phrase_cut(&place, ": runtime error");
    add_place(report->name, "undefined behaviour at ", place.text);
    phrase_add_masked(report->detail, rest_of_line(report->after).text);
}

/* The message is in the next line, or from older compilers in quotes before the place. */
static void read_rust_panic(const struct report *report)
{
    struct phrase line = rest_of_line(report->after);
    struct phrase message = rest_of_line(line_after(report->after));
    char *colon = strrchr(line.text, ':');

    if (*line.text == '\'') {
        const char *end = strstr(report->after, "', ");

        message = rest_of_line(line.text + 1);
        phrase_cut(&message, "', ");
        line = rest_of_line(end ? end + 3 : "");
    } else if (colon && !colon[1]) {
        *colon = '\0';
    }
    phrase_add(report->name, "panic");
    add_place(report->name, " at ", line.text);
    phrase_add_masked(report->detail, message.text);
}

static void read_go_panic(const struct report *report)
{
    const char *line = line_matching(report->line, "*.go:[0-9]*");

    while (line_matches(line, "*/runtime/*"))
        line = line_matching(line_after(line), "*.go:[0-9]*");

    struct phrase place = rest_of_line(line);

    phrase_cut(&place, " +0x");
    phrase_add(report->name, "panic");
    add_place(report->name, " at ", place.text);
    phrase_add_masked(report->detail, rest_of_line(report->after).text);
}

/* `exception` is "Type: message". */
static void name_exception(const struct report *report, const char *exception, const char *place)
{
    struct phrase type = rest_of_line(exception);

    phrase_add_masked(report->detail, type.text);
    phrase_cut(&type, ":");
    phrase_add(report->name, "uncaught ");
    phrase_add(report->name, type.text);
    add_place(report->name, " at ", rest_of_line(place).text);
}

static void read_python_exception(const struct report *report)
{
    const char *line = line_after(report->line);
    const char *place = "";

    for (; *line == ' '; line = line_after(line))
        if (line_matches(line, "File \"*"))
            place = strchr(line, '"');
    name_exception(report, line, place);
}

static void read_java_exception(const struct report *report)
{
    const char *frame = line_matching(report->line, "at *");

    while (line_matches(frame, "at java.*"))
        frame = line_matching(line_after(frame), "at *");
    name_exception(report, strstr(report->after, "\" ") + 2,
                   *frame ? strstr(frame, "at ") + 3 : "");
}

static void read_cpp_exception(const struct report *report)
{
    struct phrase type = rest_of_line(report->after);
    const char *what = strstr(report->after, "what():");

    phrase_cut(&type, "'");
    add_place(report->name, "uncaught ", type.text);
    phrase_add_masked(report->detail, rest_of_line(what ? what + strlen("what():") : "").text);
}

static void read_assertion(const struct report *report)
{
    phrase_add(report->name, rest_of_line(report->line).text);
}

/* The keyword is quick to look for in a flood of output; the pattern must then fit its line. */
static const struct report_kind {
    const char *keyword;
    const char *pattern;
    void (*read)(const struct report *report);
} kinds[] = {
    {"Sanitizer: ", "*ERROR: *Sanitizer: *", read_sanitizer},
    {"Sanitizer: ", "*WARNING: *Sanitizer: *", read_sanitizer},
    {": runtime error: ", "*[0-9>)]: runtime error: *", read_undefined_behaviour},
    {" panicked at ", "*thread * panicked at *", read_rust_panic},
    {"panic: ", "panic: *", read_go_panic},
    {"Traceback (", "Traceback (most recent call last):", read_python_exception},
    {"Exception in thread \"", "Exception in thread \"*\" *", read_java_exception},
    {"an instance of '", "*terminate called after throwing an instance of '*", read_cpp_exception},
    {"Assertion ", "*:[0-9]*: Assertion [`']*", read_assertion},
};

static const struct report_kind *find_first(const char *text, struct report *report)
{
    const struct report_kind *first = NULL;

    for (const struct report_kind *kind = kinds; kind < kinds + sizeof kinds / sizeof *kinds;
         kind++) {
        const char *at = strstr(text, kind->keyword);

        while (at && !line_matches(line_start(text, at), kind->pattern))
            at = strstr(line_after(at), kind->keyword);
        if (at && (!first || at < report->line)) {
            first = kind;
            report->line = line_start(text, at);
            report->after = at + strlen(kind->keyword);
        }
    }
    return first;
}

const char *find_crash_report(const char *text)
{
    struct report report = {0};

    return find_first(text, &report) ? report.line : NULL;
}

bool read_crash_report(const char *text, struct phrase *name, struct phrase *detail)
{
    struct report report = {.name = name, .detail = detail};
    const struct report_kind *kind = find_first(text, &report);

    if (kind)
        kind->read(&report);
    return kind != NULL;
}
