/* Who may do what with a file: its POSIX access control list, or the three classes of its mode. */
#ifndef CLI_LINUX_ACCESS_LIST_H
#define CLI_LINUX_ACCESS_LIST_H

#include <linux/limits.h>
#include <linux/posix_acl_xattr.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

#define ACCESS_LIST_ATTRIBUTE "system.posix_acl_access"

struct access_list {
    size_t count;
    struct {
        struct posix_acl_xattr_header header;
        struct posix_acl_xattr_entry entries[XATTR_SIZE_MAX / sizeof(struct posix_acl_xattr_entry)];
    } value; /* of that attribute */
};

void access_list_from_mode(struct access_list *list, mode_t mode);

/* Whether it says more than a mode can. */
bool access_list_is_extended(const struct access_list *list);
mode_t access_list_mode(const struct access_list *list);

/* Whether every user but the owner has `rights`, given as for "others". */
bool access_list_grants_all(const struct access_list *list, unsigned rights);

/* Each takes away what someone would gain if the file had another owner, another group, or only a
 * mode. */
void access_list_lose_owner(struct access_list *list);
void access_list_lose_group(struct access_list *list);
void access_list_flatten(struct access_list *list);

#endif
