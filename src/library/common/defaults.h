/* What the program and the Python module search for unless told otherwise. */
#ifndef ABELRUN_DEFAULTS_H
#define ABELRUN_DEFAULTS_H

#include "abelrun.h"
#include "library/common/array.h"

#define SCAN_MIN_SCORE 25
#define SCAN_LONGEST_PERIOD 100
/* Bits against its own letters, under which composition explains a run. */
#define SHUFFLED_RUN_MIN_SCORE 20
#define LOCI_MIN_SCORE 20
#define LOCI_LONGEST_PERIOD 500
#define REVERSALS_MIN_SCORE 23
#define REVERSALS_SHORTEST_UNIT 6
#define REVERSALS_LONGEST_UNIT 1000000
#define EXACT_SHORTEST_ARM 10
#define REVERSALS_SPACER 100
/* Those of MISA, so that a survey of microsatellites compares with published ones. */
#define EXACT_COPIES "1:10,2:6,3-:5"

/* Periods that differ by one part in this many count as the same, since indels move them. */
#define LIKE_PERIOD_SHARE 16
/* This many positions outside the alphabet end any locus. */
#define GAP_LENGTH 10

/* A given motif finds its relatives, which may be a little longer than it is. */
static inline uint32_t longest_relative(uint64_t period)
{
    return (uint32_t)LESSER(period + period / LIKE_PERIOD_SHARE, ABELRUN_MAX_PERIOD);
}

#endif
