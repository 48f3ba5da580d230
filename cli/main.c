#include <fcntl.h>
#include <unistd.h>

#include "cli/batch/budget.h"
#include "cli/command_line.h"
#include "cli/files/interrupt.h"
#include "cli/linux/sandbox.h"

/* A repaired file must not get the descriptor of a closed standard stream, and with it the report.
 * The stand-in is open the wrong way round, so that using it still fails. */
static void occupy_standard_streams(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0)
            (void)open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

int main(int argc, char **argv)
{
    occupy_standard_streams();
    budget_prepare();
    interrupt_catch();
    sandbox_enable();

    enum exit_code code = run_command_line(argc, argv);

    interrupt_deliver();
    return (int)code;
}
