#include "program/cli/invocation.h"

const struct command *const commands[] = {
    &loci_command, &measure_command, &reversals_command, &scan_command,
    &find_command, &show_command,    &mask_command,      NULL};
