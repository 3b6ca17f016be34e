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
/* These two are for the rows of regions files. */
bool regions_add_row(struct regions *regions, const char *name, struct interval interval);
bool regions_add_file(struct regions *regions, const char *path, struct diagnostics *diagnostics);
/* Call once, after adding. */
bool regions_prepare(struct regions *regions);

/* What is asked of this sequence: an empty list if nothing. The list lasts as long as `regions`. */
const interval_list *regions_select(struct regions *regions, const char *name);

/* That list, with what is asked under another name of the same sequence. */
const interval_list *regions_select_also(struct regions *regions, const interval_list *selected,
                                         const char *name);
/* Warns of a region that lies past its end. */
void regions_end_record(struct regions *regions, const struct place *place, uint64_t length);
/* An unknown name was then probably meant for a reference sequence. */
void regions_note_alignments(struct regions *regions);

/* Once every name in the input has been through regions_select(): fails if a region named no
 * sequence, or could be read in two ways. It is then ready for another input. */
bool regions_check(struct regions *regions, const char *input_name);

#endif
