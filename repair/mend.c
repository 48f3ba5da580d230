#include "repair/mend.h"

#include <stdlib.h>

#include "core/stream/search.h"

enum {
    FIRST_VIEW = 1024,
    VIEW_GROWTH = 8,
    /* A length that is further off than this was itself damaged. */
    LIKELY_SLIP = 32
};

void mender_looked(struct mender *mender, uint64_t end)
{
    mender->walk->prober.spent += min_u64(end, mender->view.size);
    mender->needs_more |= end >= mender->view.size && !mender->is_at_end;
}

void propose(struct mender *mender, struct proposal proposal)
{
    const struct walk *walk = mender->walk;
    struct bytes view = mender->view;
    size_t insert_end = proposal.at + proposal.insert.size;

    if (proposal.at + proposal.remove > view.size || mender->count == MOST_PROPOSALS)
        return;

    struct bytes rest = after(view, proposal.at + proposal.remove);
    struct cursor cursor = cursor_over((struct bytes){mender->scratch, insert_end + rest.size});

    memcpy(mender->scratch, view.data, proposal.at);
    memcpy(mender->scratch + proposal.at, proposal.insert.bytes, proposal.insert.size);
    memcpy(mender->scratch + insert_end, rest.data, rest.size);

    bool parsed = walk->prober.syntax->parse(&cursor, &walk->dialect);

    if (cursor.out_of_memory)
        decoder_fail(walk->prober.decoder, DBMEND_NO_MEMORY);
    mender_looked(mender, cursor.wanted ? view.size : cursor.at + cursor.examined);
    if (parsed && cursor.at >= insert_end) {
        proposal.record_size = cursor.at - proposal.insert.size + proposal.remove;
        mender->accepted[mender->count++] = proposal;
    }
}

/* Whether a stored length looks like the right one with a byte changed, and not like a slip. */
static bool is_hit_alone(uint64_t stored, uint64_t right)
{
    return max_u64(right, stored) - min_u64(right, stored) > LIKELY_SLIP
           && differ_in_one_byte(stored, right);
}

void propose_length(struct mender *mender, struct proposal proposal, size_t width, uint64_t value,
                    bool counts_text)
{
    uint64_t stored = load_uint(slice(mender->view, proposal.at, width));

    if (value == stored || value >> 8 * width)
        return;
    if (counts_text && stored && !is_hit_alone(stored, value))
        proposal.doubt = "bytes may instead have been dropped from its text, or added";
    proposal.remove = width;
    proposal.insert = patch_number(value, width);
    propose(mender, proposal);
}

static void gather(struct mender *mender, propose_fn *propose_all)
{
    struct walk *walk = mender->walk;

    for (uint64_t size = FIRST_VIEW;; size *= VIEW_GROWTH) {
        size_t allowance = probe_allowance(&walk->prober, walk->at);
        size_t wanted = (size_t)min_u64(size, allowance);

        mender->view = walk_peek(walk, walk->at, wanted);
        mender->is_at_end = mender->view.size < wanted;
        mender->needs_more = false;
        mender->scratch = malloc(mender->view.size + sizeof(struct patch));
        if (!mender->scratch) {
            decoder_fail(walk->prober.decoder, DBMEND_NO_MEMORY);
            return;
        }
        if (size > FIRST_VIEW)
            walk->prober.spent += mender->view.size;
        propose_all(mender);
        free(mender->scratch);
        if (mender->count || !mender->needs_more || wanted == allowance)
            return;
    }
}

/* A record that lost bytes can be made well-formed by taking in the next, or the start of it. */
static bool swallows_record(struct walk *walk, const struct proposal *proposal)
{
    return search_inside(walk, walk->at + 1, walk->at + proposal->record_size,
                         walk->at + proposal->at)
           != NOWHERE;
}

bool find_mend(struct walk *walk, propose_fn *propose_all, struct proposal *best)
{
    struct mender mender = {.walk = walk};
    enum sequel best_sequel = SEQUEL_NOISE;
    bool is_found = false;

    gather(&mender, propose_all);
    for (size_t i = 0; i < mender.count; i++) {
        const struct proposal *proposal = &mender.accepted[i];
        enum sequel sequel =
            probe_sequel(&walk->prober, walk->at + proposal->record_size, &walk->dialect);

        if ((sequel == SEQUEL_NOISE && !proposal->stands_alone) || swallows_record(walk, proposal))
            continue;
        if (!is_found || sequel > best_sequel) {
            *best = *proposal;
            best_sequel = sequel;
        } else if (sequel == best_sequel && !best->doubt) {
            best->doubt = "another change would fit as well";
        }
        is_found = true;
    }
    if (is_found && best_sequel == SEQUEL_PLAUSIBLE && !best->stands_alone && !best->doubt)
        best->doubt = "the damage may go on into the next record";
    return is_found;
}
