/* Characters as UTF-8. */
#ifndef CLI_TEXT_ENCODING_H
#define CLI_TEXT_ENCODING_H

#include "cli/text/buffer.h"

/* Writes up to four bytes, and returns their end. */
char *write_character(char *at, uint32_t character);

/* Appends text in Windows-1252 as UTF-8. Fails as text_append does. */
dbmend_status append_windows_1252(struct text_buffer *text, const void *data, size_t size,
                                  size_t most);

#endif
