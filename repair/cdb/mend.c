/* An entry states each of its lengths twice: as a number, and by a delimiter. */
#include "core/cdb/entry.h"
#include "repair/cdb/cdb.h"

static struct proposal change(enum code code, const char *action, size_t at, size_t remove,
                              const char *insert)
{
    struct patch patch = patch_bytes((struct bytes){(const uint8_t *)insert, strlen(insert)});

    return (struct proposal){
        .code = code, .action = action, .at = at, .remove = remove, .insert = patch};
}

static void propose_command_length(struct mender *mender)
{
    const struct walk *walk = mender->walk;
    size_t text = cdb_text_length(slice(mender->view, 1, CDB_LONGEST_COMMAND + 3));
    size_t stored = mender->view.data[0];
    size_t last = walk->last_name_size;
    struct proposal proposal = {.code = CDB_SIZE_MISMATCH,
                                .action = "corrected the command length"};

    /* The first bytes of the size behind the command may read as text too. */
    for (size_t length = text; length > 0 && length + 3 >= text; length--) {
        /* In an ordered file, a command that lost or gained bytes also leaves its place. */
        if (walk->dialect.ordered && length < last)
            break;
        propose_length(mender, proposal, 1, length,
                       !(walk->dialect.ordered && (length == last || stored < last)));
    }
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

static void propose_ending(struct mender *mender, size_t etx_at)
{
    struct bytes view = mender->view;
    size_t newline_at = etx_at - 1;

    if (newline_at == view.size && mender->is_at_end)
        propose(mender, change(CDB_TRUNCATED, "restored the ending", newline_at, 0, "\n\3"));
    if (newline_at >= view.size)
        return;
    if (view.data[newline_at] == '\n') {
        struct proposal overwritten = change(CDB_MISSING_ETX, "restored the ETX", etx_at, 1, "\3");

        overwritten.stands_alone = true;
        propose(mender, overwritten);
        propose(mender, change(CDB_MISSING_ETX, "restored the ETX", etx_at, 0, "\3"));
        return;
    }

    struct proposal overwritten =
        change(CDB_MISSING_NEWLINE, "restored the last newline", newline_at, 1, "\n");

    if (view.data[newline_at] >= ' ' && view.data[newline_at] <= '~')
        overwritten.doubt = "the byte in its place may instead be the end of the name";
    propose(mender, overwritten);
    propose(mender, change(CDB_MISSING_NEWLINE, "restored the last newline", newline_at, 0, "\n"));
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
    size_t at = mender->walk->failure.rejection.at;
    size_t start = at;

    if (mender->walk->failure.wanted || at <= list_at || at + 2 >= etx_at || etx_at >= view.size)
        return;
    while (start > list_at && view.data[start - 1] != '\n')
        start--;

    struct bytes later = slice(view, etx_at, LOOKAHEAD);
    struct bytes second = slice(view, at + 1, cdb_text_length(after(view, at + 1)));
    struct proposal proposal = change(CDB_CONTROL_BYTE, "restored a newline", at, 1, "\n");
    unsigned flipped = view.data[at] ^ '\n';

    proposal.doubt = "the damaged byte may instead have been a letter of one longer name";
    mender->walk->prober.spent += later.size;
    if ((flipped & (flipped - 1)) == 0
        || (at - start <= CDB_LONGEST_COMMAND && second.size <= CDB_LONGEST_COMMAND
            && (is_listed_in(later, slice(view, start, at - start))
                || is_listed_in(later, second))))
        propose(mender, proposal);
}

void cdb_propose(struct mender *mender)
{
    struct bytes view = mender->view;

    if (view.size < CDB_FRAMING)
        return;
    propose_command_length(mender);
    /* An entry without its ETX takes a length of 3 behind it for one. */
    if (mender->walk->previous != NOWHERE)
        propose(mender, change(CDB_MISSING_ETX, "restored the ETX in front", 0, 0, "\3"));

    size_t list_at = 1U + view.data[0] + 4;

    if (list_at > view.size || !mender->walk->failure.name_size)
        return;

    uint64_t etx_at = list_at + load_uint(slice(view, list_at - 4, 4));
    size_t end = list_end(mender, list_at);
    struct proposal size = {.code = CDB_SIZE_MISMATCH,
                            .action = "corrected the package list's size",
                            .at = list_at - 4};

    propose_length(mender, size, 4, end - list_at, true);
    if (etx_at > list_at && etx_at <= view.size + 1) {
        propose_ending(mender, (size_t)etx_at);
        propose_separator(mender, list_at, (size_t)etx_at);
    }
}
