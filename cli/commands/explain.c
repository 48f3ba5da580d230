/* dbmend explain: the table of findings, and the words of the reports. */
#include <strings.h>

#include "cli/args/command.h"
#include "cli/args/suggest.h"
#include "cli/text/escape.h"
#include "cli/text/glossary.h"
#include "cli/text/words.h"

enum {
    PAGE_WIDTH = 80,
    INDENT = 2
};

static void print_paragraph(struct output *out, const char *heading, const char *text)
{
    size_t column = PAGE_WIDTH;

    output_format(out, "%s:", heading);
    for (size_t length; *text; text += length + strspn(text + length, " ")) {
        length = strcspn(text, " ");

        bool fits = column + 1 + length <= PAGE_WIDTH;

        output_text(out, fits ? " " : "\n  ");
        output_bytes(out, text, length);
        column = (fits ? column + 1 : INDENT) + length;
    }
    output_char(out, '\n');
}

static void list_codes(struct output *out)
{
    int width = 0;

    for (size_t i = 0; dbmend_code_at(i); i++)
        if ((int)strlen(dbmend_code_at(i)->name) > width)
            width = (int)strlen(dbmend_code_at(i)->name);
    for (size_t i = 0; dbmend_code_at(i); i++) {
        const dbmend_code *code = dbmend_code_at(i);

        output_format(out, "%-*s  %-7s  %s\n", width, code->name, severity_name(code->severity),
                      code->summary);
    }
}

/* A code may be pasted with the brackets that it has in a report. */
static bool is_named(const dbmend_code *code, const char *typed)
{
    size_t length = strlen(code->name);

    typed += *typed == '[';
    return strncasecmp(typed, code->name, length) == 0
           && (!typed[length] || strcmp(typed + length, "]") == 0);
}

static void refuse_code(const char *typed)
{
    struct suggestion suggestion = {.typed = typed};
    const char *in_full = NULL;

    for (size_t i = 0; dbmend_format_at(i); i++) {
        if (strcmp(dbmend_format_at(i)->name, typed) == 0) {
            complain(NULL, "'%s' is a format; 'dbmend explain | grep ^%s' lists its codes", typed,
                     typed);
            return;
        }
    }
    for (size_t i = 0; dbmend_code_at(i); i++) {
        const char *name = dbmend_code_at(i)->name;

        suggestion_offer(&suggestion, name);
        if (!in_full && strcasecmp(name + strcspn(name, ".") + 1, typed) == 0)
            in_full = name;
    }
    for (const struct term *term = glossary; term->word; term++)
        suggestion_offer(&suggestion, term->word);
    if (in_full || suggestion.best)
        complain(NULL, "no code or word '%s'; did you mean '%s'?", typed,
                 in_full ? in_full : suggestion.best);
    else
        complain(NULL,
                 "no code or word '%s'; 'dbmend explain' and 'dbmend explain words' list them",
                 typed);
}

/* False if it is neither a word of the reports nor "words", which stands for them all. */
static bool explain_word(struct output *out, const char *typed)
{
    const struct term *found = find_term(typed);
    bool wants_all = strcasecmp(typed, "words") == 0;

    for (const struct term *term = glossary; term->word; term++)
        if (wants_all || term == found)
            print_paragraph(out, term->word, term->meaning);
    return wants_all || found;
}

static enum exit_code run_explain(const struct arguments *arguments, struct output *out)
{
    if (!arguments->operand_count) {
        list_codes(out);
        return EXIT_CLEAN;
    }
    for (size_t i = 0; dbmend_code_at(i); i++) {
        const dbmend_code *code = dbmend_code_at(i);

        if (!is_named(code, arguments->operands[0]))
            continue;
        output_format(out, "%s (%s): %s\n", code->name, severity_name(code->severity),
                      code->summary);
        output_char(out, '\n');
        print_paragraph(out, "What it means", code->explanation);
        output_char(out, '\n');
        print_paragraph(out, "What repair does", code->remedy);
        return EXIT_CLEAN;
    }
    if (explain_word(out, arguments->operands[0]))
        return EXIT_CLEAN;
    refuse_code(arguments->operands[0]);
    return EXIT_TROUBLE;
}

const struct command explain_command = {
    .name = "explain",
    .summary = "say what a finding or a word of a report means",
    .usage = "[CODE | WORD]",
    .about = "Says what a finding means, what the format's own reader does with it, and what\n"
             "repair will do. Without a code, it lists them all. It also knows the words of\n"
             "the reports, such as doubtful and salvaged; 'words' gives all of those.\n",
    .examples = "  dbmend explain nabladb.crc-mismatch\n"
                "  dbmend explain doubtful\n"
                "  dbmend explain | grep '^cydb'\n",
    .most_operands = 1,
    .run = run_explain,
};
