// std::to_chars, for C.
#include <charconv>

#include "real.h"

size_t fast_scientific(char text[REAL_TEXT], double real, bool is_single)
{
    const auto format = std::chars_format::scientific;
    char *const last = text + REAL_TEXT;
    const char *end = is_single ? std::to_chars(text, last, static_cast<float>(real), format).ptr
                                : std::to_chars(text, last, real, format).ptr;

    return static_cast<size_t>(end - text);
}

#ifdef DBMEND_PROBE
int main(int count, char **)
{
    char text[REAL_TEXT];

    return fast_scientific(text, count, count > 1) == 0;
}
#endif
