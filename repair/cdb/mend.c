/* An entry states each of its lengths twice: as a number, and by a delimiter. */
#include "core/cdb/entry.h"
#include "repair/cdb/cdb.h"

enum {
    /* How much longer than the one before a command is, at most, in a file of any use. */
    LENGTH_STEP = 8,
    LOOKED_UP = 4096
};

static struct proposal change(enum wording wording, size_t at, size_t remove, const char *insert)
{
    struct patch patch = patch_bytes((struct bytes){(const uint8_t *)insert, strlen(insert)});

    return (struct proposal){.wording = wording, .at = at, .remove = remove, .insert = patch};
}

static void propose_command_length(struct mender *mender)
{
    size_t text = cdb_text_length(slice(mender->view, 1, CDB_LONGEST_COMMAND + 3));
    size_t stored = mender->view.data[0];
    size_t last = (size_t)(mender->place.state - CDB_ORDERED);
    /* A command that lost or gained bytes still has a stored length that fits the order. */
    bool may_have_slipped =
        mender->place.state <= CDB_ORDERED || (stored >= last && stored <= last + LENGTH_STEP);

    /* The first bytes of the size behind the command may read as text too. */
    for (size_t length = text;
         length > 0 && length + 3 >= text && (mender->place.state < CDB_ORDERED || length >= last);
         length--)
        propose_length(mender, (struct proposal){.wording = FIX_CDB_COMMAND_LENGTH}, 1, length,
                       may_have_slipped ? SLIP_FITS : SLIP_SHOWS);
}

/* Where the names and newlines from `at` end. */
static size_t list_end(struct mender *mender, size_t at)
{
    struct bytes view = mender->view;

    for (at += cdb_text_length(after(view, at)); at < view.size && view.data[at] == '\n';)
        at += 1 + cdb_text_length(after(view, at + 1));
    mender_looked(mender, at);
    return at;
}

/* Whether a package list and an ETX lie there. */
static bool ends_entry(struct mender *mender, size_t list_at, uint64_t etx_at)
{
    return etx_at > list_at && list_end(mender, list_at) == etx_at
           && load_uint(slice(mender->view, etx_at, 1)) == CDB_ETX;
}

/* An entry without its ETX takes a length of 3 behind it for one. But the last three letters of any
 * command look the same, and are all that it can be where the commands have got longer. */
static void propose_etx_in_front(struct mender *mender)
{
    struct proposal proposal = change(FIX_CDB_ETX_IN_FRONT, 0, 0, "\3");
    uint64_t next = CDB_ETX + CDB_FRAMING - 1 + load_uint(slice(mender->view, CDB_ETX, 4));
    bool is_among_such = mender->place.state == CDB_ORDERED + CDB_ETX
                         && load_uint(slice(mender->view, next, 1)) <= CDB_ETX;

    proposal.closeness = is_among_such ? 0 : TIE;
    if (mender->place.state <= CDB_ORDERED + CDB_ETX)
        propose_change(mender, proposal);
    else if (ends_entry(mender, CDB_ETX + 4, next - 1))
        propose_loss(mender, next, CDB_ETX);
}

static void propose_ending(struct mender *mender, size_t etx_at)
{
    size_t newline_at = etx_at - 1;

    if (newline_at == mender->view.size && mender->is_at_end)
        propose_change(mender, change(FIX_CDB_ENDING, newline_at, 0, "\n\3"));
    if (newline_at >= mender->view.size)
        return;

    uint8_t found = mender->view.data[newline_at];

    for (size_t remove = 0; remove <= 1; remove++) {
        struct proposal proposal = found == '\n'
                                       ? change(FIX_CDB_ETX, etx_at, remove, "\3")
                                       : change(FIX_CDB_LAST_NEWLINE, newline_at, remove, "\n");

        /* A letter may end a text that was written over the name. */
        proposal.closeness = found >= ' ' && found <= '~' ? TIE : 0;
        propose_change(mender, proposal);
    }
}

static bool is_listed_in(struct bytes view, struct bytes name)
{
    for (size_t at = 1; at + name.size < view.size; at++)
        if ((view.data[at - 1] == '\n' || view.data[at - 1] == 0)
            && view.data[at + name.size] == '\n' && starts_with(after(view, at), name))
            return true;
    return false;
}

/* A damaged letter looks like a damaged newline, and half a name is not a name. So it takes a byte
 * that is nearly a newline, or a half that is a package of a later entry. */
static void propose_separator(struct mender *mender, size_t list_at, size_t etx_at)
{
    struct bytes view = mender->view;
    size_t at = mender->failure->rejection.at;
    size_t start = at;

    if (mender->failure->wanted || at <= list_at || at + 2 >= etx_at || etx_at >= view.size)
        return;
    while (start > list_at && view.data[start - 1] != '\n')
        start--;

    struct bytes later = slice(view, etx_at, LOOKED_UP);
    struct bytes second = slice(view, at + 1, cdb_text_length(after(view, at + 1)));
    struct proposal proposal = change(FIX_CDB_NEWLINE, at, 1, "\n");
    unsigned flipped = view.data[at] ^ '\n';

    proposal.closeness = TIE;
    mender->stream->prober.spent += later.size;
    if ((flipped & (flipped - 1)) == 0
        || (at - start <= CDB_LONGEST_COMMAND && second.size <= CDB_LONGEST_COMMAND
            && (is_listed_in(later, slice(view, start, at - start))
                || is_listed_in(later, second))))
        propose_change(mender, proposal);
}

/* The end of a command can read as a shorter one. If that would be out of order, it is likelier
 * that this entry is whole but for a few letters. */
static void propose_garbled_command(struct mender *mender, size_t list_at, uint64_t etx_at)
{
    struct bytes command = slice(mender->view, 1, mender->view.data[0]);
    size_t first = mender->failure->rejection.at - 1;
    size_t end = command.size;

    if (first >= end || !ends_entry(mender, list_at, etx_at))
        return;
    while (end > first + 1 && command.data[end - 1] >= ' ' && command.data[end - 1] <= '~')
        end--;
    propose_loss(mender, etx_at + 1, end + 1);
}

void cdb_propose_mends(struct mender *mender)
{
    struct bytes view = mender->view;

    if (view.size < CDB_FRAMING)
        return;
    propose_command_length(mender);
    propose_etx_in_front(mender);

    size_t list_at = 1U + view.data[0] + 4;

    if (list_at > view.size)
        return;

    uint64_t etx_at = list_at + load_uint(slice(view, list_at - 4, 4));

    if (!mender->failure->name_size) {
        propose_garbled_command(mender, list_at, etx_at);
        return;
    }
    propose_length(mender, (struct proposal){.wording = FIX_CDB_LIST_SIZE, .at = list_at - 4}, 4,
                   list_end(mender, list_at) - list_at, SLIP_FITS);
    if (etx_at > list_at && etx_at <= view.size + 1) {
        propose_ending(mender, (size_t)etx_at);
        propose_separator(mender, list_at, (size_t)etx_at);
    }
}
