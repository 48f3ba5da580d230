/* A Commando CDB reader that is wrong on purpose: it takes for granted that names are short, and
 * that they are ASCII. Do not copy it. */
#include <assert.h>
#include <stdio.h>
#include <string.h>

static int refuse(const char *reason, long offset)
{
    fprintf(stderr, "error at byte %ld: %s\n", offset, reason);
    return 1;
}

static int read_entries(FILE *file)
{
    unsigned char name[32];
    unsigned char size[4];

    for (int length; (length = getc(file)) != EOF;) {
        assert(length <= 32);
        if (fread(name, 1, (size_t)length, file) != (size_t)length || fread(size, 4, 1, file) != 1)
            return refuse("the entry is cut off", ftell(file));
        for (int i = 0; i < length; i++)
            if (name[i] > '~')
                return refuse("the name is not ASCII", ftell(file));
        if (size[3] || fseek(file, size[0] | size[1] << 8 | size[2] << 16, SEEK_CUR) != 0
            || getc(file) != 3)
            return refuse("the entry has no end mark", ftell(file));
    }
    return 0;
}

int main(int argc, char **argv)
{
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    char header[12];

    if (!file)
        return refuse("no file", 0);

    int code =
        fread(header, sizeof header, 1, file) == 1 && memcmp(header, "\177COMMDB\177", 8) == 0
            ? read_entries(file)
            : refuse("the magic is unknown", 0);

    fclose(file);
    return code;
}
