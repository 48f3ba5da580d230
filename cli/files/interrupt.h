/* Ctrl-C, a closed pipe and their kin. They only raise a flag, which makes inputs and new files
 * fail with EINTR, so that the usual error paths clean up. */
#ifndef CLI_FILES_INTERRUPT_H
#define CLI_FILES_INTERRUPT_H

#include <stdbool.h>

void interrupt_catch(void);
bool interrupted(void);

/* If a signal was caught, dies of it, so that the shell knows why the run ended. */
void interrupt_deliver(void);

#endif
