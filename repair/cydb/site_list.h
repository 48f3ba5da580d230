#ifndef REPAIR_CYDB_SITE_LIST_H
#define REPAIR_CYDB_SITE_LIST_H

#include "repair/cydb/body.h"

/* Appends to the body's sites. */
struct site_list {
    struct body *body;
    uint64_t written_end; /* at first, the header's */
    bool has_site;
    struct site site; /* the last one, which may still grow */
};

/* In the file's order. */
void site_list_add(struct site_list *list, struct site site);

/* Adds the last site, which reaches the file's end. */
void site_list_end(struct site_list *list);

#endif
