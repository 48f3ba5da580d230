#include "cli/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

static atomic_int caught;

static void note_signal(int number)
{
    caught = number;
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
    /* A limit on file size then shows as a failed write. */
    (void)signal(SIGXFSZ, SIG_IGN);
}

bool interrupted(void)
{
    return caught != 0;
}

void interrupt_deliver(void)
{
    int number = caught;

    if (number) {
        (void)signal(number, SIG_DFL);
        (void)raise(number);
    }
}
