/* A row states its layout three times: by its size, by its offsets, and by its fields' marks. */
#include "repair/dr4/dr4.h"

enum {
    /* To the budget of probes, besides its bytes. */
    COST_OF_TILING = 16,
    /* A longer row is mended only if its offsets are in order. */
    LONGEST_SHUFFLED = 32
};

struct row {
    struct mender *mender;
    enum dr4_version version;
    size_t unit;
    uint64_t length;
    uint64_t stop_at; /* by the size */
};

static uint64_t body_at(const struct row *row, uint64_t length)
{
    return (2 + length) * row->unit;
}

static uint64_t offset_of(const struct row *row, uint64_t which)
{
    return load_uint(slice(row->mender->view, body_at(row, which), row->unit));
}

static size_t field_size_at(const struct row *row, uint64_t at, uint64_t end)
{
    return dr4_field_size(after(slice(row->mender->view, 0, end), at), row->version);
}

struct tiling {
    bool is_complete; /* there are as many fields as asked for */
    uint64_t end;
    uint64_t last_at;
    uint64_t starts;    /* all of them, XORed */
    uint64_t misplaced; /* the offsets that are not those of an ascending row */
    uint64_t last_misplaced;
};

/* Lays `length` fields end to end, behind as many offsets. */
static struct tiling tile(const struct row *row, uint64_t length, uint64_t limit)
{
    uint64_t body = body_at(row, length);
    struct tiling tiling = {.end = body};
    uint64_t count = 0;

    for (size_t size; count < length && (size = field_size_at(row, tiling.end, limit)) > 0;
         count++, tiling.end += size) {
        tiling.last_at = tiling.end;
        tiling.starts ^= tiling.end - body;
        if (offset_of(row, count) != tiling.end - body) {
            tiling.misplaced++;
            tiling.last_misplaced = count;
        }
    }
    tiling.is_complete = count == length;
    row->mender->stream->prober.spent += tiling.end - body;
    return tiling;
}

static void propose_size(const struct row *row)
{
    struct mender *mender = row->mender;
    struct dialect any_size = mender->dialect;
    struct cursor cursor = cursor_over(mender->view);
    struct proposal proposal = {.wording = FIX_DR4_SIZE};

    any_size.uncounted = DR4_ANY_SIZE;

    bool parsed = dr4_syntax.parse(&cursor, &any_size);

    if (cursor.out_of_memory)
        store_fail(&mender->stream->plan->store, DBMEND_NO_MEMORY);
    mender_looked(mender, cursor.wanted ? mender->view.size : cursor.at + cursor.examined);
    if (!parsed)
        return;

    /* The offsets vouch for the size of every field but the last. */
    uint8_t last_mark = mender->view.data[tile(row, row->length, cursor.at).last_at];
    enum shape last = dr4_type(row->version, last_mark)->shape;

    propose_length(mender, proposal, row->unit, cursor.at - mender->dialect.uncounted,
                   last == SHAPE_STRING || last == SHAPE_PAIR ? SLIP_FITS : SLIP_FITS_BY_CHANCE);
}

static void propose_row_length(const struct row *row)
{
    struct proposal proposal = {.wording = FIX_DR4_LENGTH, .at = row->unit};
    struct prober *prober = &row->mender->stream->prober;

    for (uint64_t length = 1;
         body_at(row, length) + length <= row->stop_at && offset_of(row, length - 1) < row->stop_at
         && probe_allowance(prober, row->mender->place.at) > row->stop_at;
         length++) {
        struct tiling tiling = tile(row, length, row->stop_at);

        prober->spent += COST_OF_TILING;
        if (tiling.is_complete && tiling.end == row->stop_at)
            propose_length(row->mender, proposal, row->unit, length, SLIP_SHOWS);
    }
}

static void propose_offset(const struct row *row, const struct tiling *tiling)
{
    const struct rejection *why = &row->mender->failure->rejection;
    uint64_t which = tiling->misplaced == 1 ? tiling->last_misplaced : why->at / row->unit - 2;
    uint64_t unnamed = tiling->starts;
    struct proposal proposal = {.wording = FIX_DR4_OFFSET};

    if (why->code != DR4_BAD_OFFSET)
        return;
    for (uint64_t i = 0; i < row->length; i++) {
        if (i != which)
            unnamed ^= offset_of(row, i);
        /* Either of two equal offsets may be the wrong one. */
        if (i != which && tiling->misplaced > 1 && offset_of(row, i) == offset_of(row, which))
            proposal.closeness = TIE;
    }
    proposal.at = (size_t)body_at(row, which);
    propose_length(row->mender, proposal, row->unit, unnamed, SLIP_SHOWS);
}

static void propose_stop_byte(const struct row *row, const struct tiling *tiling)
{
    struct mender *mender = row->mender;
    uint8_t last_mark = mender->view.data[tiling->last_at];
    struct proposal proposal = {.wording = FIX_DR4_STOP_BYTE,
                                .at = (size_t)row->stop_at,
                                .remove = 1,
                                .insert = patch_zeros(1)};

    propose_change(mender, proposal);
    proposal.remove = 0;
    /* The stop byte may have moved up into a last value that lost a byte. */
    if (mender->view.data[proposal.at - 1] == 0
        && dr4_type(row->version, last_mark)->shape != SHAPE_STRING)
        proposal.closeness = TIE;
    propose_change(mender, proposal);
}

/* The first half of a pair ends where a second one fits, which a changed byte of its size hides. */
static void propose_for_first_half(const struct row *row, size_t at, size_t end)
{
    uint64_t stored = load_uint(slice(row->mender->view, at + 1, 4));
    struct proposal proposal = {.wording = FIX_DR4_VALUE_SIZE, .at = at + 1};

    row->mender->stream->prober.spent += end - at;
    for (size_t second = at + 5; second < end; second++)
        if (differ_in_one_byte(stored, second - at - 5)
            && field_size_at(row, second, end) == end - second)
            propose_length(row->mender, proposal, 4, second - at - 5, SLIP_SHOWS);
}

/* The field from `at` to `end` does not have the size that the offsets give it. */
static void propose_in_field(const struct row *row, size_t at, size_t end)
{
    struct mender *mender = row->mender;
    const struct value_type *type = dr4_type(row->version, mender->view.data[at]);
    /* Zeros over a mark and its value leave a usual value. */
    cost if_wiped = mender->view.data[at] ? 0 : TIE;

    if (type && type->shape == SHAPE_STRING && end > at + 1)
        propose_change(mender,
                       (struct proposal){FIX_DR4_NUL, end - 1, 1, .insert = patch_zeros(1)});
    if (type && type->shape == SHAPE_BLOB && end >= at + 5)
        propose_length(mender, (struct proposal){.wording = FIX_DR4_VALUE_SIZE, .at = at + 1}, 4,
                       end - at - 5, SLIP_SHOWS);
    for (unsigned mark = 1; (type = dr4_type(row->version, mark)) != NULL; mark++)
        if (type->shape >= SHAPE_STRING || 1U + type->size == end - at)
            propose_change(mender,
                           (struct proposal){FIX_DR4_MARK, at, 1, .insert = patch_number(mark, 1),
                                             .closeness = if_wiped});
}

static void propose_in_pair(const struct row *row, size_t at, size_t end)
{
    const struct value_type *first = dr4_type(row->version, row->mender->view.data[at]);
    size_t size = field_size_at(row, at, end);

    if (first && first->shape == SHAPE_BLOB)
        propose_for_first_half(row, at, end);
    if (size && at + size < end)
        propose_in_field(row, at + size, end);
}

/* Where the field of this offset ends: at the nearest that starts behind it, or at the stop byte.
 */
static uint64_t end_of_field(const struct row *row, uint64_t which)
{
    uint64_t body = body_at(row, row->length);
    uint64_t end = row->stop_at;
    bool is_long = row->length > LONGEST_SHUFFLED;

    for (uint64_t i = is_long ? which + 1 : 0;
         i < (is_long ? min_u64(which + 2, row->length) : row->length); i++)
        if (offset_of(row, i) > offset_of(row, which))
            end = min_u64(end, body + offset_of(row, i));
    return end;
}

static void propose_in_fields(const struct row *row)
{
    uint64_t body = body_at(row, row->length);

    for (uint64_t i = 0; i < row->length; i++) {
        uint64_t at = body + offset_of(row, i);
        uint64_t end = end_of_field(row, i);

        if (end <= at)
            return;
        if (field_size_at(row, at, end) == end - at)
            continue;

        const struct value_type *type = dr4_type(row->version, row->mender->view.data[at]);

        if (type && type->shape == SHAPE_PAIR && at + 1 < end)
            propose_in_pair(row, (size_t)at + 1, (size_t)end);
        propose_in_field(row, (size_t)at, (size_t)end);
        return;
    }
}

void dr4_propose_mends(struct mender *mender)
{
    const struct dialect *dialect = &mender->dialect;
    struct bytes view = mender->view;
    uint64_t total = load_uint(slice(view, 0, dialect->unit)) + dialect->uncounted;
    struct row row = {mender, (enum dr4_version)dialect->version, dialect->unit,
                      load_uint(slice(view, dialect->unit, dialect->unit)), total - 1};

    propose_size(&row);
    if (total <= body_at(&row, 1))
        return;
    if (row.stop_at > view.size) {
        mender->needs_more |= !mender->is_at_end
                              && total <= probe_allowance(&mender->stream->prober, mender->place.at)
                              && (offset_of(&row, 0) == 0 || row.length * row.unit < total);
        return;
    }

    bool has_body = row.length && body_at(&row, row.length) < row.stop_at;
    struct tiling tiling = tile(&row, has_body ? row.length : 0, row.stop_at);
    bool is_tiled = has_body && tiling.is_complete && tiling.end == row.stop_at;

    if (is_tiled) {
        propose_offset(&row, &tiling);
        propose_stop_byte(&row, &tiling);
    }
    propose_row_length(&row);
    /* Fields can still fill the row if one of them has been hit, and then an offset seems wrong. */
    if (has_body)
        propose_in_fields(&row);
}
