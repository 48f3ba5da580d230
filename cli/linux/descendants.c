#include "cli/linux/descendants.h"

#include <dirent.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

void adopt_descendants(void)
{
    (void)prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0);
    (void)prctl(PR_SET_NAME, "stress-runner", 0, 0, 0);
}

void die_with_parent(pid_t parent)
{
    (void)prctl(PR_SET_PDEATHSIG, SIGKILL, 0, 0, 0);
    if (getppid() != parent)
        _exit(EXIT_FAILURE);
}

/* A child keeps its number until it is reaped, so a signal to it can hit no stranger. */
static bool is_child(pid_t process)
{
    siginfo_t ignored;

    return process > 0 && waitid(P_PID, (id_t)process, &ignored, WEXITED | WNOHANG | WNOWAIT) == 0;
}

/* False if there was none that may be killed. */
static bool kill_children(void)
{
    DIR *processes = opendir("/proc");
    bool has_killed = false;

    if (!processes)
        return false;
    for (const struct dirent *entry; (entry = readdir(processes)) != NULL;) {
        pid_t process = (pid_t)strtol(entry->d_name, NULL, 10);

        if (is_child(process) && kill(process, SIGKILL) == 0)
            has_killed = true;
    }
    (void)closedir(processes);
    return has_killed;
}

/* The children of each that dies are adopted, and have their turn in a later round. */
void end_descendants(void)
{
    for (pid_t reaped; (reaped = waitpid(-1, NULL, WNOHANG)) >= 0;)
        if (reaped == 0 && (!kill_children() || wait(NULL) < 0))
            return;
}
