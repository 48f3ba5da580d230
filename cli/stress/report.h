/* What `stress` prints, once its failures are saved. */
#ifndef CLI_STRESS_REPORT_H
#define CLI_STRESS_REPORT_H

#include "cli/stress/campaign.h"

void print_stress_text(struct output *out, const struct campaign *campaign, bool color);
void print_stress_json(struct output *out, const struct campaign *campaign);

#endif
