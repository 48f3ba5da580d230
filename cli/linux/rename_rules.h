/* What forbids a rename, besides the folder's permissions. */
#ifndef CLI_LINUX_RENAME_RULES_H
#define CLI_LINUX_RENAME_RULES_H

/* For a rename to `path`, which is in `folder`. Returns 0 or an error number. */
int obstacle_to_rename(const char *path, const char *folder);

#endif
