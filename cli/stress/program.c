#include "cli/stress/program.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/text/buffer.h"
#include "cli/text/escape.h"

#define PATH_MARK "@@"

bool takes_a_path(char *const *program)
{
    while (*++program)
        if (strstr(*program, PATH_MARK))
            return true;
    return false;
}

/* A new string, or NULL if memory runs out. */
static char *with_path(const char *word, const char *path)
{
    struct text_buffer text = {0};
    const char *prefix = *path == '-' ? "./" : "";
    bool has_memory = true;

    for (const char *mark; has_memory && (mark = strstr(word, PATH_MARK)) != NULL;
         word = mark + strlen(PATH_MARK))
        has_memory = text_append(&text, word, (size_t)(mark - word), INT_MAX) == DBMEND_OK
                     && text_append(&text, prefix, strlen(prefix), INT_MAX) == DBMEND_OK
                     && text_append(&text, path, strlen(path), INT_MAX) == DBMEND_OK;
    if (has_memory && text_append(&text, word, strlen(word), INT_MAX) == DBMEND_OK)
        return text.data;
    free(text.data);
    return NULL;
}

/* execvp would hand a file that is no program to a shell. */
static int search_and_execute(char *const *words)
{
    const char *folders = getenv("PATH");
    int error = ENOENT;

    if (strchr(words[0], '/')) {
        (void)execv(words[0], words);
        return errno;
    }
    for (const char *at = folders ? folders : "/bin:/usr/bin"; at;) {
        char path[PATH_MAX];
        int length = (int)strcspn(at, ":");

        if (snprintf(path, sizeof path, "%.*s%s%s", length, at, length ? "/" : "", words[0])
            < (int)sizeof path) {
            (void)execv(path, words);
            error = errno == ENOENT || errno == ENOTDIR ? error : errno;
        }
        at = at[length] ? at + length + 1 : NULL;
    }
    return error;
}

int execute_program(char *const *program, const char *path)
{
    size_t count = 1;
    size_t made = 1;

    while (program[count])
        count++;

    char **words = calloc(count + 1, sizeof *words);

    if (!words)
        return ENOMEM;
    words[0] = program[0];
    while (made < count && (words[made] = with_path(program[made], path)) != NULL)
        made++;

    int error = made == count ? search_and_execute(words) : ENOMEM;

    while (--made)
        free(words[made]);
    free(words);
    return error;
}

void output_program(struct output *out, char *const *program, const char *path)
{
    output_shell_word(out, program[0]);
    for (size_t i = 1; program[i]; i++) {
        char *word = with_path(program[i], path);

        output_char(out, ' ');
        if (word)
            output_shell_word(out, word);
        else
            output_fail(out, ENOMEM);
        free(word);
    }
    if (!takes_a_path(program)) {
        output_text(out, " < ");
        output_shell_path(out, path);
    }
}
