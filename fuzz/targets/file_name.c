/* The format that a name suggests depends on its last part alone, in any letter case, and a copy's
 * ending does not change it. */
#include "core/file_name.h"

#include <ctype.h>
#include <stdio.h>

#include "fuzz/oracles/require.h"

enum {
    LONGEST_NAME = 256
};

static const struct format *named_with(const char *front, const char *name, const char *back)
{
    char path[2 * LONGEST_NAME];

    (void)snprintf(path, sizeof path, "%s%s%s", front, name, back);
    return format_named_by(path);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char name[LONGEST_NAME] = "";

    if (size)
        memcpy(name, data, (size_t)min_u64(size, sizeof name - 1));

    const struct format *format = format_named_by(name);

    REQUIRE(named_with("a.cydb/", name, "") == format);
    REQUIRE(!named_with("", name, "/a"));
    REQUIRE(!named_with("", name, ".7z"));
    REQUIRE(!format || named_with("", name, " (copy).20261201T0930Z~") == format);
    for (char *letter = name; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    REQUIRE(!format || format_named_by(name) == format);
    REQUIRE(!format || strstr(name, format->about.extension)
            || (format->usual_name && strstr(name, format->usual_name)));
    return 0;
}
