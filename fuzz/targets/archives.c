/* Any bytes give members within the limits, or a failure with a reason; and the same ones, in
 * whatever pieces they are read. */
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "cli/archives/methods.h"
#include "cli/archives/unpacker.h"
#include "fuzz/oracles/require.h"

enum {
    MOST_MEMBERS = 12,
    MOST_EXPANDED = 96 << 10,
    LARGE_PIECE = 16 << 10,
    SMALL_PIECE = 61
};

struct contents {
    size_t members;
    size_t failures;
    uint64_t digest; /* of the paths, and of the members that could be read to their end */
};

static uint64_t mixed(uint64_t digest, const void *data, size_t size)
{
    for (size_t i = 0; i < size; i++)
        digest = digest * 31 + ((const uint8_t *)data)[i];
    return digest;
}

static void read_member(struct unpacker *unpacker, size_t piece, struct contents *contents)
{
    uint8_t buffer[LARGE_PIECE];
    uint64_t digest = contents->digest;
    uint64_t size = 0;

    for (size_t got = 1; got; size += got) {
        const char *failure = unpacker_read(unpacker, buffer, piece, &got);

        if (failure) {
            REQUIRE(*failure);
            contents->failures++;
            return;
        }
        REQUIRE(got <= piece);
        digest = mixed(digest, buffer, got);
    }
    REQUIRE(size <= MOST_EXPANDED);
    contents->digest = digest;
}

static struct contents unpack(const char *path, size_t piece)
{
    static const struct arguments limits = {.max_members = MOST_MEMBERS,
                                            .max_expand = MOST_EXPANDED};
    struct contents contents = {0};
    struct unpacker unpacker = {0};
    struct member member;

    REQUIRE(unpacker_open(&unpacker, &limits, path, INPUT_STREAM) == 0);
    while (unpacker_next(&unpacker, &member)) {
        /* Each layer may end in a failure, and a file that is only compressed is not listed. */
        REQUIRE(++contents.members <= 2 * MOST_MEMBERS + MOST_NESTING);
        contents.digest = mixed(contents.digest, member.path, strlen(member.path));
        if (*member.failure)
            contents.failures++;
        else if (member.is_regular)
            read_member(&unpacker, piece, &contents);
    }
    return contents;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static int file = -1;
    char path[32];

    if (file < 0) {
        file = memfd_create("archive", 0);
        REQUIRE(!load_methods());
    }
    REQUIRE(file >= 0 && ftruncate(file, 0) == 0 && pwrite(file, data, size, 0) == (ssize_t)size);
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", file);

    struct contents large = unpack(path, LARGE_PIECE);
    struct contents small = unpack(path, SMALL_PIECE);

    /* Where damage is met depends on how far a reader looks ahead. */
    REQUIRE(!large.failures == !small.failures);
    REQUIRE(large.failures || (large.members == small.members && large.digest == small.digest));
    return 0;
}
