#include "cli/text/words.h"

const char *severity_name(dbmend_severity severity)
{
    return severity == DBMEND_ERROR ? "error" : "warning";
}

const char *confidence_name(dbmend_confidence confidence)
{
    static const char *const names[] = {
        [DBMEND_GUESSED] = "guessed", [DBMEND_INFERRED] = "inferred", [DBMEND_PROVEN] = "proven"};

    return names[confidence];
}

const char *state_name(dbmend_state state)
{
    static const char *const names[] = {[DBMEND_INTACT] = "intact",
                                        [DBMEND_MENDED] = "mended",
                                        [DBMEND_DOUBTFUL] = "doubtful",
                                        [DBMEND_LOST] = "lost",
                                        [DBMEND_BORROWED] = "borrowed"};

    return names[state];
}
