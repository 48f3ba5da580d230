#include "cli/linux/access_list.h"

#include <endian.h>
#include <linux/posix_acl.h>
#include <stdint.h>

enum {
    NAMED = ACL_USER | ACL_GROUP,
    ALL_RIGHTS = ACL_READ | ACL_WRITE | ACL_EXECUTE
};

/* The rights that all entries with one of these tags have. */
static unsigned shared_rights(const struct access_list *list, unsigned tags)
{
    unsigned rights = ALL_RIGHTS;

    for (size_t i = 0; i < list->count; i++)
        if (le16toh(list->value.entries[i].e_tag) & tags)
            rights &= le16toh(list->value.entries[i].e_perm);
    return rights;
}

static void limit_rights(struct access_list *list, unsigned tags, unsigned rights)
{
    for (size_t i = 0; i < list->count; i++)
        if (le16toh(list->value.entries[i].e_tag) & tags)
            list->value.entries[i].e_perm &= htole16((uint16_t)rights);
}

void access_list_from_mode(struct access_list *list, mode_t mode)
{
    static const uint16_t tags[] = {ACL_USER_OBJ, ACL_GROUP_OBJ, ACL_OTHER};

    for (list->count = 0; list->count < 3; list->count++)
        list->value.entries[list->count] = (struct posix_acl_xattr_entry){
            .e_tag = htole16(tags[list->count]),
            .e_perm = htole16((uint16_t)(mode >> (6 - 3 * list->count) & ALL_RIGHTS))};
}

bool access_list_is_extended(const struct access_list *list)
{
    return list->count > 3;
}

mode_t access_list_mode(const struct access_list *list)
{
    unsigned group = access_list_is_extended(list) ? ACL_MASK : ACL_GROUP_OBJ;

    return shared_rights(list, ACL_USER_OBJ) << 6 | shared_rights(list, group) << 3
           | shared_rights(list, ACL_OTHER);
}

bool access_list_grants_all(const struct access_list *list, unsigned rights)
{
    return (shared_rights(list, ~(unsigned)ACL_USER_OBJ) & rights) == rights;
}

/* The old owner may now fall under any other entry. */
void access_list_lose_owner(struct access_list *list)
{
    limit_rights(list, NAMED | ACL_GROUP_OBJ | ACL_OTHER, shared_rights(list, ACL_USER_OBJ));
}

/* The new group's members may have been in any group or none, and the old one's become others. */
void access_list_lose_group(struct access_list *list)
{
    limit_rights(list, ACL_OTHER, shared_rights(list, ACL_GROUP_OBJ | ACL_MASK));
    limit_rights(list, ACL_GROUP_OBJ, shared_rights(list, ACL_GROUP | ACL_OTHER));
}

/* An entry that names someone may be there to keep them out. */
void access_list_flatten(struct access_list *list)
{
    unsigned group = shared_rights(list, ACL_GROUP_OBJ | ACL_USER | ACL_MASK);
    unsigned others = shared_rights(list, ACL_OTHER | NAMED | ACL_MASK);

    access_list_from_mode(list, shared_rights(list, ACL_USER_OBJ) << 6 | group << 3 | others);
}
