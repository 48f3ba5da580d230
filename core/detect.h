#ifndef CORE_DETECT_H
#define CORE_DETECT_H

#include "core/decoder.h"

/* Sets the summary's format, start and `headless`; or reports why there is no format. */
void detect(struct decoder *decoder);

#endif
