/* Questions about block devices. */
#ifndef CLI_LINUX_DEVICES_H
#define CLI_LINUX_DEVICES_H

#include <stdbool.h>
#include <sys/types.h>

/* Whether `volume` is `device`, or, as far as Linux tells, a partition of it. */
bool is_stored_on(dev_t volume, dev_t device);

#endif
