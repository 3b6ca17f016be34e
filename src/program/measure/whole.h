/* The letters of a locus in a read that has an anchor on each side of it. */
#ifndef ABELRUN_WHOLE_H
#define ABELRUN_WHOLE_H

#include "program/measure/repeat.h"
#include "program/measure/surroundings.h"

/* A flank is lacking if the letters between its anchor and the locus leave the edge in doubt. The
 * repeat is seen only with both. False on failure. */
bool find_whole(struct surroundings *near, const struct read_anchor anchors[2],
                struct repeat *repeat);

#endif
