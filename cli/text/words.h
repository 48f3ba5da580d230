/* The words for the library's enums. */
#ifndef CLI_TEXT_WORDS_H
#define CLI_TEXT_WORDS_H

#include <dbmend/repair.h>

const char *severity_name(dbmend_severity severity);
const char *confidence_name(dbmend_confidence confidence);
const char *state_name(dbmend_state state);

#endif
