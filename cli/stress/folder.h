/* The folder of results: for each cause an input, and beside it what the command printed. */
#ifndef CLI_STRESS_FOLDER_H
#define CLI_STRESS_FOLDER_H

#include "cli/stress/campaign.h"

#define LOG_EXTENSION ".log"

/* Makes the folder, and fails now for what would stop the results from being saved. */
enum exit_code prepare_folder(const struct campaign *campaign);

/* Replaces the results of an earlier run, and sets the path of each failure. */
enum exit_code save_failures(struct campaign *campaign);

#endif
