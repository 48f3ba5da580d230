/* create > NEW: writes a NablaDB database with one entry. */
#include <dbmend/build.h>
#include <stdio.h>
#include <string.h>

static void put_text(dbmend_builder *builder, const char *key, const char *text)
{
    dbmend_value value = {.kind = DBMEND_TEXT, .key = key, .as.bytes = {text, strlen(text)}};

    dbmend_builder_put(builder, &value);
}

int main(void)
{
    dbmend_builder *builder = dbmend_builder_new();
    const void *data = NULL;
    size_t size = 0;

    if (!builder)
        return 1;
    dbmend_builder_put(builder, &(dbmend_value){.kind = DBMEND_OBJECT});
    put_text(builder, "format", "nabladb");
    dbmend_builder_put(builder, &(dbmend_value){.kind = DBMEND_END});

    dbmend_builder_put(builder, &(dbmend_value){.kind = DBMEND_OBJECT});
    put_text(builder, "name", "ImageName");
    put_text(builder, "type", "utf8");
    put_text(builder, "value", "tty.drv");
    dbmend_builder_put(builder, &(dbmend_value){.kind = DBMEND_END});

    bool ok = dbmend_builder_finish(builder, &data, &size) == DBMEND_OK
              && fwrite(data, 1, size, stdout) == size && fflush(stdout) == 0;

    dbmend_builder_free(builder);
    return !ok;
}
