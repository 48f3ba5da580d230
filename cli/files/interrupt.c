#include "cli/files/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <unistd.h>

enum {
    GRACE_SECONDS = 3
};

static atomic_int caught;

static void end_grace(int number)
{
    int cause = caught ? caught : number;

    (void)signal(cause, SIG_DFL);
    (void)raise(cause);
}

/* A thread that waits on a pipe never looks at the flag, so the wait for it is limited. */
static void note_signal(int number)
{
    int none = 0;

    if (atomic_compare_exchange_strong(&caught, &none, number))
        (void)alarm(GRACE_SECONDS);
}

void interrupt_catch(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};

    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        /* A second Ctrl-C ends the program at once. */
        struct sigaction action = {.sa_handler = note_signal,
                                   .sa_flags = numbers[i] == SIGINT ? (int)SA_RESETHAND : 0};
        struct sigaction before;

        /* What nohup or a shell told us to ignore stays ignored. */
        if (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            (void)sigaction(numbers[i], &action, NULL);
    }
    (void)sigaction(SIGALRM, &(struct sigaction){.sa_handler = end_grace}, NULL);
    /* A limit on file size then shows as a failed write. */
    (void)signal(SIGXFSZ, SIG_IGN);
}

bool interrupted(void)
{
    return caught != 0;
}

void interrupt_deliver(void)
{
    if (caught)
        end_grace(caught);
}
