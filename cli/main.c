#include "cli/command.h"
#include "cli/interrupt.h"

int main(int argc, char **argv)
{
    interrupt_catch();

    enum exit_code code = run_command_line(argc, argv);

    interrupt_deliver();
    return (int)code;
}
