#include "cli/archives/methods.h"

#ifdef LIBARCHIVE_NAME

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

bool find_function(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);

    memcpy(function, &address, sizeof address);
    return address != NULL;
}

const char *load_methods(void)
{
    static char reason[FAILURE_SIZE];
    void *library = dlopen(LIBARCHIVE_NAME, RTLD_LAZY);

    /* libarchive brings zlib along. */
    if (library && bind_libarchive(library) && bind_zlib(library))
        return NULL;
    (void)snprintf(reason, sizeof reason, "libarchive (Debian: libarchive13): %s", dlerror());
    return reason;
}

const struct method *method_for(enum archive_kind kind)
{
    return kind == ARCHIVE_GZIP ? &gzip_method : &libarchive_method;
}

#else

const char *load_methods(void)
{
    return "libarchive, and this dbmend was built without it; install it (Debian: libarchive-dev) "
           "and build again";
}

const struct method *method_for(enum archive_kind kind)
{
    (void)kind;
    return NULL;
}

#endif
