/* A skim passes over records that the plain decoder would accept without a finding. It may stop at
 * any record, and never says why: only the plain decoder rejects one.
 *
 * Each format has a portable skim. Its vector kernel takes short records, and leaves the others to
 * the portable one. */
#ifndef CORE_STREAM_SKIM_H
#define CORE_STREAM_SKIM_H

#include "core/crc.h"
#include "core/fast/cpu.h"
#include "core/stream/syntax.h"
#include "core/value_type.h"

/* The size in the rule of a byte that names no type. No size in a file is as large. */
#define NO_TYPE (UINT64_C(1) << 40)

enum {
    /* With this many bytes in view, a vector kernel loads a short record without a bounds check. */
    VECTOR_REACH = 384
};

/* A type, in a form that needs no branch. */
struct rule {
    uint64_t size;        /* of a value of fixed size; otherwise 0 */
    uint32_t if_blob;     /* all ones or zero */
    uint8_t if_string;    /* likewise */
    uint8_t highest_last; /* the most that the value's last byte may be */
};

struct skimmed {
    size_t last;  /* where the last accepted record starts */
    size_t count; /* of the records before that one */
};

/* Starts at the first byte of `view`, and reads nothing outside it. */
typedef struct skimmed skim_fn(const struct skimmer *skimmer, struct bytes view);

/* The same, and takes `crc` on over the bytes in front of the last accepted record. */
typedef struct skimmed digesting_skim_fn(const struct skimmer *skimmer, struct bytes view,
                                         uint32_t *crc);

struct skimmer {
    skim_fn *skim;
    digesting_skim_fn *skim_and_digest;
    struct dialect dialect;
    size_t largest;         /* the most bytes in a record that it accepts */
    struct rule rules[256]; /* by the byte that names a type */
    /* The first rules again, for a vector's look-up: the bytes in a field of fixed size, or 0, and
     * the most that the byte behind the type may be. */
    uint8_t steps[16];
    uint8_t highest_seconds[16];
    bool has_pairs; /* and with them, strings and blobs */
};

/* `type` may be NULL. */
static inline struct rule rule_of(const struct value_type *type)
{
    if (!type || type->shape == SHAPE_PAIR)
        return (struct rule){.size = NO_TYPE};
    if (type->shape == SHAPE_STRING)
        return (struct rule){.if_string = 0xFF};
    return (struct rule){type->size, type->shape == SHAPE_BLOB ? UINT32_MAX : 0, 0,
                         type->shape == SHAPE_BOOL ? 1 : 0xFF};
}

static inline struct skimmed skim_then_digest(const struct skimmer *skimmer, struct bytes view,
                                              uint32_t *crc)
{
    struct skimmed skimmed = skimmer->skim(skimmer, view);

    *crc = crc_update(*crc, slice(view, 0, skimmed.last));
    return skimmed;
}

/* Sets all but `largest`. */
static inline void skimmer_prepare(struct skimmer *skimmer, const struct syntax *syntax,
                                   struct dialect dialect, enum code_path path)
{
    skimmer->dialect = dialect;
    skimmer->skim_and_digest = skim_then_digest;
    for (size_t i = 0; i < COUNT_OF(skimmer->rules); i++)
        skimmer->rules[i] = rule_of(NULL);
    syntax->prepare_skim(skimmer, path);
}

struct progress {
    size_t at;
    size_t last; /* where the record before starts */
    size_t count;
};

static inline struct skimmed skimmed_by(struct progress progress)
{
    return (struct skimmed){progress.last, progress.count - (progress.count > 0)};
}

/* The size of the regular record at the start of `rest`; or 0. */
typedef size_t measure_fn(const struct skimmer *skimmer, struct bytes rest);

static ALWAYS_INLINE void progress_by(struct progress *progress, size_t size)
{
    *progress = (struct progress){progress->at + size, progress->at, progress->count + 1};
}

static ALWAYS_INLINE bool take_portably(measure_fn *measure, const struct skimmer *skimmer,
                                        struct bytes view, struct progress *progress)
{
    size_t size = measure(skimmer, after(view, progress->at));

    if (size - 1 >= skimmer->largest)
        return false;
    progress_by(progress, size);
    return true;
}

/* Goes on over records whose first byte is that of the last, and leaves others to the measure_fn.
 */
typedef void take_alike_fn(const struct skimmer *skimmer, struct bytes view,
                           struct progress *progress);

/* The loop of every skim. Its functions are constants, and so are inlined; `take_alike` may be
 * NULL. If `is_ordered`, no record's first byte may be below that of the record before. */
static ALWAYS_INLINE struct skimmed skim_with(measure_fn *measure, take_alike_fn *take_alike,
                                              const struct skimmer *skimmer, struct bytes view,
                                              bool is_ordered)
{
    size_t largest = skimmer->largest;

    for (struct progress progress = {0};;) {
        struct bytes rest = {view.data + progress.at, view.size - progress.at};
        size_t size = measure(skimmer, rest);

        if (RARELY(size - 1 >= largest || (is_ordered && rest.data[0] < view.data[progress.last])))
            return skimmed_by(progress);
        progress_by(&progress, size);
        if (take_alike)
            take_alike(skimmer, view, &progress);
    }
}

#endif
