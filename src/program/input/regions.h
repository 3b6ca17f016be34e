/* The parts of the input that -r and -R ask for. */
#ifndef ABELRUN_REGIONS_H
#define ABELRUN_REGIONS_H

#include "program/support/diagnostics.h"
#include "program/support/interval.h"

struct regions;

struct regions *regions_new(struct diagnostics *diagnostics);
void regions_free(struct regions *regions);

/* "name", "name:start", "name:start-end" or "{name}:start-end", 1-based and inclusive. A name may
 * hold colons, so the input's names settle which is meant. */
bool regions_add(struct regions *regions, const char *text);
bool regions_add_interval(struct regions *regions, const char *name, size_t length,
                          struct interval interval);
/* The first three columns of each line. The file may be compressed. */
bool regions_add_bed(struct regions *regions, const char *path, struct diagnostics *diagnostics);
/* Call once, after adding. */
bool regions_prepare(struct regions *regions);

/* What is asked of this sequence: an empty list if nothing. The list lasts as long as `regions`. */
const interval_list *regions_select(struct regions *regions, const char *name);

/* Once every name in the input has been through regions_select(): fails if a region named no
 * sequence, or could be read in two ways. */
bool regions_check(struct regions *regions, const char *input_name);

#endif
