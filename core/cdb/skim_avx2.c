#include "core/cdb/layout.h"
#include "core/cdb/skim.h"
#include "core/fast/words.h"
#include "core/fast/x86/utf8.h"

#if HAS_AVX2_KERNELS
/* The bytes from ' ' to '~'. Adding 1 takes DEL out of the range. */
static ALWAYS_INLINE AVX2 uint64_t printable(struct block block)
{
    __m256i one = _mm256_set1_epi8(1);

    return above((struct block){_mm256_add_epi8(block.low, one), _mm256_add_epi8(block.high, one)},
                 ' ');
}

static ALWAYS_INLINE AVX2 uint64_t controls(struct block block)
{
    return ~(printable(block) | top_bits(block));
}

/* Whether `size` bytes are text, in which only a newline behind a letter is a control byte. */
static ALWAYS_INLINE AVX2 bool are_lines(const uint8_t *at, size_t size)
{
    __m256i before = _mm256_setzero_si256();
    uint64_t letter_before = 0;

    for (;; at += BLOCK, size -= BLOCK) {
        struct block block = load_block(at);
        uint64_t others = controls(block);
        uint64_t wrong = not_utf8(before, block)
                         | (others & ~(equal_to(block, '\n') & (~others << 1 | letter_before)));

        if (size <= BLOCK)
            return !(wrong & first_bits(size));
        if (RARELY(wrong))
            return false;
        before = block.high;
        letter_before = ~others >> (BLOCK - 1);
    }
}

static ALWAYS_INLINE AVX2 bool is_command(struct bytes command)
{
    if (RARELY(command.size >= BLOCK))
        return text_in_range(command, ' ', '~') == command.size;

    struct block block = load_block(command.data);
    const uint8_t *end = command.data + command.size;

    /* The byte behind a command is no part of its text, so it cannot show a cut character. */
    return !((controls(block) | not_utf8(_mm256_setzero_si256(), block)) & first_bits(command.size))
           && end[-1] < 0xC0 && end[-2] < 0xE0 && (command.size < 3 || end[-3] < 0xF0);
}

static AVX2 size_t measure_any(const struct skimmer *skimmer, struct bytes rest)
{
    if (RARELY(rest.size < VECTOR_REACH || rest.data[0] == 0))
        return cdb_measure(skimmer, rest);

    struct bytes command = {rest.data + 1, rest.data[0]};
    size_t list_at = command.size + CDB_FRAMING - 1;
    size_t end = list_at + load_u32(rest.data + list_at - 4); /* where the ETX should be */

    if (RARELY(end > rest.size - BLOCK))
        return cdb_measure(skimmer, rest);
    return end > list_at && rest.data[end] == CDB_ETX && rest.data[end - 1] == '\n'
                   && is_command(command) && are_lines(rest.data + list_at, end - list_at)
               ? end + 1
               : 0;
}

/* The first byte of an entry that is no number, no letter, and no newline behind a name. */
static ALWAYS_INLINE AVX2 size_t end_of_text(uint64_t letters, uint64_t newlines, size_t list_at)
{
    uint64_t numbers = 1 | UINT64_C(0xF) << (list_at - 4);

    return _tzcnt_u64(~(numbers | letters | (newlines & letters << 1 & ~first_bits(list_at))));
}

/* Whether an entry that fits in a block is regular, if its ETX should be at `end`. */
static ALWAYS_INLINE AVX2 bool is_short_entry(const uint8_t *entry, size_t list_at, size_t end)
{
    struct block block = load_block(entry);
    uint64_t letters = printable(block);
    uint64_t newlines = equal_to(block, '\n');

    /* The numbers in so short an entry are ASCII, so all of it is UTF-8 if its names are. */
    if (RARELY(end_of_text(letters, newlines, list_at) != end)
        && (end_of_text(letters | top_bits(block), newlines, list_at) != end
            || (not_utf8(_mm256_setzero_si256(), block) & first_bits(end))))
        return false;
    return !RARELY(load_uint((struct bytes){entry + end - 1, 2}) != ('\n' | CDB_ETX << 8));
}

/* Commands are sorted by length, so that of the entry before says where the size is, without the
 * wait for another load. */
static NEVER_INLINE AVX2 void take_short_entries(const struct skimmer *skimmer, struct bytes view,
                                                 struct progress *progress)
{
    const uint8_t *last = view.data + progress->last;
    const uint8_t *entry = view.data + progress->at;
    uint8_t length = *last;
    size_t list_at = length + (size_t)CDB_FRAMING - 1;
    size_t count = progress->count;

    if (list_at >= BLOCK || skimmer->largest <= BLOCK || view.size < VECTOR_REACH)
        return;
    for (const uint8_t *limit = view.data + view.size - VECTOR_REACH; entry <= limit; count++) {
        size_t size = load_u32(entry + list_at - 4);

        __builtin_prefetch(entry + VECTOR_REACH);
        if (RARELY(*entry != length || !is_short_entry(entry, list_at, list_at + size)))
            break;
        last = entry;
        entry += list_at + 1;
        entry += size;
    }
    *progress = (struct progress){(size_t)(entry - view.data), (size_t)(last - view.data), count};
}

AVX2 struct skimmed cdb_skim_avx2(const struct skimmer *skimmer, struct bytes view)
{
    return skim_with(measure_any, take_short_entries, skimmer, view, skimmer->dialect.ordered);
}
#endif
