/* The list of commands, and what several of them share. */
#include "program/cli/option_table.h"

const struct command *const commands[] = {&loci_command, &scan_command, &find_command,
                                          &show_command, &mask_command, NULL};

struct consumer *new_format_printer(const struct invocation *invocation, struct writer *writer)
{
    return printer_new(
        invocation->format, writer,
        (struct format_options){.header = has_option(invocation, OPTION_HEADER),
                                .is_dna = invocation->settings.alphabet.is_dna,
                                .lists_loci = request_is_for_loci(&invocation->request),
                                .window = invocation->window});
}
