#include "core/dr4/header.h"

enum {
    /* How far to look for rows when the first is damaged. */
    ROW_SEARCH = 4096,
    CONVINCING_ROWS = 2
};

struct patch dr4_header_bytes(struct dialect dialect)
{
    uint8_t rest[] = {(uint8_t)(8 * dialect.unit), 0};
    struct patch patch = patch_append(patch_bytes(DR4_MAGIC), dr4_version_bytes(dialect.version));

    return patch_append(patch, (struct bytes){rest, sizeof rest});
}

static bool is_known_sizer(uint8_t sizer)
{
    return sizer == 8 || sizer == 16 || sizer == 32;
}

bool dr4_is_bare_magic(struct scan *scan, uint64_t at)
{
    static const struct dialect any_size = {DR4_0_0_0, 4, DR4_ANY_SIZE, false};
    struct cursor cursor;
    struct bytes rest = scan_peek(scan, at + DR4_MAGIC.size, DR4_HEADER);

    if (!rest.size || starts_with(rest, DR4_MAGIC))
        return true;

    /* Where a header has its version, a row has a size; and behind that, a length. */
    bool looks_like_row = rest.size > 4 && dr4_stated_version(rest) == DR4_VERSIONS
                          && rest.data[0] > 3 * 4 && rest.data[2] == 0 && rest.data[3] == 0;

    if (probe(&scan->prober, at + DR4_MAGIC.size, &dr4_syntax.dialects[0], SIZE_MAX, &cursor))
        return true;
    if (!looks_like_row
        && !probe(&scan->prober, at + DR4_MAGIC.size, &any_size, LOOKAHEAD, &cursor))
        return false;
    return best_chain(&scan->prober, at + DR4_HEADER, NULL, NULL).records == 0;
}

/* One bit for each dialect that fits the header. */
static uint32_t stated_dialects(enum dr4_version version, uint8_t sizer)
{
    uint32_t allowed = 0;

    for (size_t i = 0; i < dr4_syntax.dialect_count; i++) {
        const struct dialect *dialect = &dr4_syntax.dialects[i];

        if ((version == DR4_VERSIONS || dialect->version == version)
            && (!is_known_sizer(sizer) || sizer == 8 * dialect->unit))
            allowed |= UINT32_C(1) << i;
    }
    return allowed;
}

static bool is_convincing(struct scan *scan, const struct chain *chain)
{
    return chain->records >= CONVINCING_ROWS
           || (chain->records && probe_boundary(&scan->prober, chain->end, &chain->dialect));
}

/* `first` and `other` are the rows at the document's start, in the stated dialect and in any. The
 * result has no records if the rows at `offset`, behind damage, settle nothing. */
static struct chain judge_by_later_rows(struct scan *scan, uint64_t offset, uint32_t allowed,
                                        const struct chain *first, const struct chain *other)
{
    struct chain later = best_chain(&scan->prober, offset, NULL, &allowed);

    if (!later.records)
        return later;
    if (!first->records) {
        struct chain rival = best_chain(&scan->prober, offset, &later.dialect, NULL);

        if (rival.misfits > 1)
            return rival;
    }
    if (other->records > first->records
        && probe_chain(&scan->prober, offset, &other->dialect, &later.dialect, UINT8_MAX).misfits)
        return *other;
    return later.records > first->records && is_convincing(scan, &later) ? later
                                                                         : (struct chain){0};
}

/* The rows of the document that starts at `at`, in the dialect that they agree on. */
static struct chain find_rows(struct scan *scan, uint64_t at, uint32_t allowed)
{
    struct chain first = best_chain(&scan->prober, at, NULL, &allowed);

    if (first.records && probe_boundary(&scan->prober, first.end, &first.dialect))
        return first;

    struct chain other = best_chain(&scan->prober, at, &first.dialect, NULL);

    /* The versions share some types, so the first rows may fit a wrong one. */
    if (is_convincing(scan, &first))
        return other.misfits > 1 ? other : first;
    if (other.records > CONVINCING_ROWS + first.records
        || (other.misfits > 1 && is_convincing(scan, &other)))
        return other;
    for (uint64_t offset = at; offset < at + ROW_SEARCH; offset++) {
        struct bytes glance = scan_peek(scan, offset, START_GLANCE);

        if (!glance.size || dr4_is_header(glance))
            break;
        if (offset == at || !dr4_syntax.may_start(glance))
            continue;

        struct chain verdict = judge_by_later_rows(scan, offset, allowed, &first, &other);

        if (verdict.records)
            return verdict;
    }
    return other.records >= CONVINCING_ROWS ? other : first;
}

static size_t first_allowed(uint32_t allowed)
{
    size_t i = 0;

    while (!(allowed >> i & 1))
        i++;
    return i;
}

enum code dr4_misfit(enum dr4_version version, uint8_t sizer, struct dialect dialect)
{
    bool contradicts = (version != DR4_VERSIONS && version != dialect.version)
                       || (is_known_sizer(sizer) && sizer != 8 * dialect.unit);

    return contradicts ? DR4_WRONG_DIALECT : DR4_UNSTATED_DIALECT;
}

static void check_dialect(struct scan *scan, uint64_t at, struct document *document,
                          enum dr4_version version)
{
    uint32_t allowed = stated_dialects(version, document->sizer);
    struct chain rows = find_rows(scan, at + DR4_HEADER, allowed);
    struct dialect dialect =
        rows.records ? rows.dialect : dr4_syntax.dialects[first_allowed(allowed)];
    bool version_fits = dialect.version == version;
    bool sizer_fits = 8 * dialect.unit == (document->sizer ? document->sizer : 32);

    document->dialect = dialect;
    if (version_fits && sizer_fits)
        return;

    size_t from = version_fits ? DR4_SIZER_AT : DR4_VERSION_AT;
    size_t to = sizer_fits ? DR4_SIZER_AT : DR4_RESERVED_AT;
    struct patch right = dr4_header_bytes(dialect);
    struct fault fault =
        fault_at(rows.records ? dr4_misfit(version, document->sizer, dialect) : DR4_WRONG_DIALECT,
                 at + from, to - from, in_header(version_fits ? "sizer" : "version"));

    if (!is_error(fault.code))
        fault = cured_by(fault, FIX_DR4_DIALECT, CURE_IS_HARMLESS,
                         patch_bytes(slice(bytes_of(&right), from, to - from)));
    decoder_report(scan->prober.decoder, fault);
    if (!sizer_fits)
        document->sizer = right.bytes[DR4_SIZER_AT];
}

struct document dr4_read_header(struct scan *scan, uint64_t at)
{
    struct decoder *decoder = scan->prober.decoder;
    struct bytes stated = scan_peek(scan, at + DR4_VERSION_AT, 3);
    enum dr4_version version = dr4_stated_version(stated);

    decoder_field(decoder, at + DR4_VERSION_AT, 3, in_header("version"),
                  value_run(DBMEND_BYTES, stated),
                  version == DR4_VERSIONS ? NULL : dr4_version_name(version));

    struct document document = {.sizer =
                                    (uint8_t)header_number(decoder, at, DR4_SIZER_AT, 1, "sizer")};
    uint64_t reserved = header_number(decoder, at, DR4_RESERVED_AT, 1, "reserved");
    struct fault fault = fault_at(DR4_RESERVED, at + DR4_RESERVED_AT, 1, in_header("reserved"));

    check_dialect(scan, at, &document, version);
    if (reserved)
        decoder_report(decoder, cured_by(comparing(fault, number(0), number(reserved)),
                                         FIX_RESERVED, CURE_IS_HARMLESS, patch_zeros(1)));
    return document;
}
