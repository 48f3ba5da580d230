/* Writes untrusted text so that it stays text. */
#ifndef CLI_TEXT_ESCAPE_H
#define CLI_TEXT_ESCAPE_H

#include "cli/files/output.h"

enum {
    ILL_FORMED = 0x110000
};

/* Decodes the first character of `size` > 0 bytes, and returns its length. What is not UTF-8 gives
 * ILL_FORMED, and the length that one U+FFFD stands for. */
size_t next_character(const char *text, size_t size, uint32_t *character);
bool is_utf8(const char *text, size_t size);

/* Controls, direction overrides, invisible characters and ILL_FORMED. */
bool is_unprintable(uint32_t character);

/* Unprintable characters become \x1b or \u202e. */
void output_terminal(struct output *out, const char *text, size_t size);
void output_terminal_text(struct output *out, const char *text);

/* A JSON string with its quotes, always valid UTF-8. NULL gives null. */
void output_json(struct output *out, const char *text, size_t size);
void output_json_text(struct output *out, const char *text);

/* Any text as one word for a shell. */
void output_shell_word(struct output *out, const char *word);

/* A path as one word for a shell, which no program takes for a flag. */
void output_shell_path(struct output *out, const char *path);

/* Prints "dbmend: SUBJECT: MESSAGE" on standard error, escaped. `subject` may be NULL. */
__attribute__((format(printf, 2, 3))) void complain(const char *subject, const char *format, ...);

#endif
