#include "core/cdb/describe.h"

#include "core/cdb/layout.h"

size_t cdb_entry_size(struct bytes rest, const struct dialect *dialect)
{
    struct bytes command = pop_bytes(&rest, pop_uint(&rest, 1));

    (void)dialect;
    return CDB_FRAMING + command.size + (size_t)pop_uint(&rest, 4);
}

void cdb_describe_entry(struct bytes entry, const struct dialect *dialect, struct emitter *out)
{
    struct bytes command = pop_bytes(&entry, pop_uint(&entry, 1));
    struct bytes packages = pop_bytes(&entry, pop_uint(&entry, 4));

    (void)dialect;
    emit(out, "command", value_run(DBMEND_TEXT, command));
    emit_open(out, "packages", DBMEND_LIST);
    while (packages.size) {
        struct bytes name = pop_until(&packages, '\n');

        emit(out, NULL, value_run(DBMEND_TEXT, name));
    }
    emit_end(out);
}
