#include "cli/linux/permissions.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "cli/files/io.h"
#include "cli/files/paths.h"
#include "cli/linux/access_list.h"

#define DEFAULT_LIST_ATTRIBUTE "system.posix_acl_default"

enum {
    PASSAGE = S_IXGRP | S_IXOTH
};

/* Too large for the stack of a thread. */
struct copy {
    int fd;
    const struct model *model;
    unsigned losses;
    struct access_list list;
    char names[XATTR_LIST_MAX];
    char value[XATTR_SIZE_MAX];
};

static ssize_t get_attribute(const struct model *model, const char *name, void *value)
{
    return model->fd >= 0 ? fgetxattr(model->fd, name, value, XATTR_SIZE_MAX)
                          : getxattr(model->path, name, value, XATTR_SIZE_MAX);
}

static bool is_absent(int error)
{
    return error == ENODATA || error == ENOTSUP;
}

static int read_access_list(const struct model *model, struct access_list *list)
{
    ssize_t size = get_attribute(model, ACCESS_LIST_ATTRIBUTE, &list->value);
    int error = errno_if(size < 0 && !is_absent(errno));

    if (size > 0)
        list->count = (size_t)size / sizeof *list->value.entries;
    else
        access_list_from_mode(list, model->status.st_mode);
    return error;
}

/* Whether `folder`, or one above it, keeps out all whom `gate` keeps out. */
static bool is_behind_like_gate(const char *folder, const struct stat *gate)
{
    char path[PATH_MAX];
    struct stat status;

    for (bool has_more = realpath(folder, path); has_more && stat(path, &status) == 0;
         has_more = go_up(path))
        if (!(status.st_mode & PASSAGE)
            || (status.st_gid == gate->st_gid && !(status.st_mode & PASSAGE & ~gate->st_mode)))
            return true;
    return false;
}

/* Whether a folder above the model keeps out someone who can get into `folder`. */
static bool is_more_hidden(const struct model *model, const char *folder)
{
    char path[PATH_MAX];
    struct stat gate;

    if (!model->path || !realpath(model->path, path))
        return false;
    while (go_up(path))
        if (stat(path, &gate) == 0 && (gate.st_mode & PASSAGE) != PASSAGE
            && !is_behind_like_gate(folder, &gate))
            return true;
    return false;
}

mode_t mode_for_product(const struct model *source, const char *folder)
{
    /* A device holds everyone's files. */
    if (!S_ISREG(source->status.st_mode))
        return S_ISBLK(source->status.st_mode) ? S_IRUSR | S_IWUSR : USUAL_FILE_MODE;
    /* Standard input that has been closed can no longer be asked. */
    if (!source->path && source->fd < 0)
        return S_IRUSR | S_IWUSR;

    struct access_list *list = malloc(sizeof *list);
    bool is_public = list && read_access_list(source, list) == 0
                     && access_list_grants_all(list, S_IROTH) && !is_more_hidden(source, folder);

    free(list);
    return is_public ? USUAL_FILE_MODE : S_IRUSR | S_IWUSR;
}

/* The others grant rights, or vouch for the old content. */
static bool is_copied(const char *name, bool is_same_audience)
{
    if (strncmp(name, "system.", strlen("system.")) == 0)
        return is_same_audience && strcmp(name, ACCESS_LIST_ATTRIBUTE) != 0;
    return strcmp(name, "security.capability") != 0 && strcmp(name, "security.ima") != 0
           && strcmp(name, "security.evm") != 0;
}

static int copy_attributes(struct copy *copy)
{
    const struct model *model = copy->model;
    bool is_same_audience = !copy->losses;
    ssize_t end = model->fd >= 0 ? flistxattr(model->fd, copy->names, sizeof copy->names)
                                 : listxattr(model->path, copy->names, sizeof copy->names);

    if (end < 0)
        return errno_if(!is_absent(errno));
    for (const char *name = copy->names; name < copy->names + end; name += strlen(name) + 1) {
        if (!is_copied(name, is_same_audience))
            continue;

        ssize_t size = get_attribute(model, name, copy->value);

        if (size >= 0 && fsetxattr(copy->fd, name, copy->value, (size_t)size, 0) == 0)
            continue;
        if (errno == EIO)
            return errno;
        copy->losses |= LOST_ATTRIBUTES;
    }
    return 0;
}

/* Only root may give a file away. Returns the special bits of the mode that may still pass on. */
static mode_t copy_owner(struct copy *copy)
{
    const struct stat *old = &copy->model->status;
    struct stat new;

    bool is_given = fchown(copy->fd, old->st_uid, old->st_gid) == 0;
    bool has_group = is_given || fchown(copy->fd, (uid_t)-1, old->st_gid) == 0;
    /* Some file systems say yes and do nothing. */
    bool is_known = fstat(copy->fd, &new) == 0;
    bool has_owner = is_known && new.st_uid == old->st_uid;

    has_group = has_group && is_known && new.st_gid == old->st_gid;
    if (!has_owner)
        access_list_lose_owner(&copy->list);
    if (!has_group)
        access_list_lose_group(&copy->list);
    if (has_owner && has_group)
        return S_ISUID | S_ISGID | S_ISVTX;
    copy->losses |= LOST_OWNER;
    return S_ISVTX;
}

static int remove_attribute(int fd, const char *name)
{
    return errno_if(fremovexattr(fd, name) != 0 && !is_absent(errno) && errno != EPERM);
}

/* The list goes first: without it, the mode would give the group the rights of the list's mask. */
static int grant(struct copy *copy, mode_t extra_bits)
{
    struct access_list *list = &copy->list;
    size_t size = sizeof list->value.header + list->count * sizeof *list->value.entries;

    if (access_list_is_extended(list)
        && fsetxattr(copy->fd, ACCESS_LIST_ATTRIBUTE, &list->value, size, 0) != 0) {
        access_list_flatten(list);
        copy->losses |= LOST_ATTRIBUTES;
    }
    /* FAT and its kin have no permissions to keep. */
    return errno_if(fchmod(copy->fd, access_list_mode(list) | extra_bits) != 0 && errno != EPERM
                    && errno != ENOTSUP);
}

static int copy_all(struct copy *copy, const char *folder)
{
    mode_t mode = copy->model->status.st_mode;
    int error = read_access_list(copy->model, &copy->list);

    /* What the folder handed down may grant more than the model does. */
    if (!error)
        error = remove_attribute(copy->fd, ACCESS_LIST_ATTRIBUTE);
    if (!error && S_ISDIR(mode))
        error = remove_attribute(copy->fd, DEFAULT_LIST_ATTRIBUTE);
    if (error)
        return error;
    if (mode & (S_IRWXG | S_IRWXO) && is_more_hidden(copy->model, folder)) {
        access_list_from_mode(&copy->list, mode & S_IRWXU);
        copy->losses |= LOST_SHARING;
    }

    /* A folder has yet to be filled. */
    mode_t extra_bits = (mode & copy_owner(copy)) | (S_ISDIR(mode) ? S_IRWXU : 0);

    error = copy_attributes(copy);
    return error ? error : grant(copy, extra_bits);
}

int take_after(int fd, const char *folder, const struct model *model, unsigned *losses)
{
    struct copy *copy = malloc(sizeof *copy);

    if (!copy)
        return ENOMEM;
    copy->fd = fd;
    copy->model = model;
    copy->losses = 0;

    int error = copy_all(copy, folder);

    *losses |= copy->losses;
    free(copy);
    return error;
}
