/* The shortest decimal that reads back as the same float or double. */
#ifndef CLI_SHOW_REAL_H
#define CLI_SHOW_REAL_H

#ifdef __cplusplus
#include <cstddef>
extern "C" {
#else
#include <stdbool.h>
#include <stddef.h>
#endif

enum {
    REAL_TEXT = 32
};

/* Each returns the text's length, and writes no NUL. `real` is finite. */

/* "12.5", "101325", "-0.0", "1e+21" */
size_t format_real(char text[REAL_TEXT], double real, bool is_single);

/* "1.25e+01", for a `real` that is not negative. The fast one is not in every build. */
size_t plain_scientific(char text[REAL_TEXT], double real, bool is_single);
size_t fast_scientific(char text[REAL_TEXT], double real, bool is_single);

#ifdef __cplusplus
}
#endif

#endif
