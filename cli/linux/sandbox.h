/* Gives up rights for good, with Landlock: to run programs, to use the network, and to write
 * anywhere but in the temporary folder and where it was allowed. Without Landlock it does nothing.
 */
#ifndef CLI_LINUX_SANDBOX_H
#define CLI_LINUX_SANDBOX_H

/* Until this is called the others do nothing, so that a test can run many commands in a process. */
void sandbox_enable(void);

/* All under a folder; or, if that has yet to be made, under the nearest one above it. */
void sandbox_allow_folder(const char *path);

/* A file is written by a rename, so this allows the folder where `path` leads. */
void sandbox_allow_file(const char *path);

/* Call it before the first untrusted byte is read, and before a thread starts. */
void sandbox_enter(void);

#endif
