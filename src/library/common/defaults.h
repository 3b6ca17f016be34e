/* What the program and the Python module search for unless told otherwise. */
#ifndef ABELRUN_DEFAULTS_H
#define ABELRUN_DEFAULTS_H

#define SCAN_MIN_SCORE 25
#define SCAN_LONGEST_PERIOD 100
#define LOCI_MIN_SCORE 20
#define LOCI_LONGEST_PERIOD 500
#define REVERSALS_MIN_SCORE 23
#define REVERSALS_SHORTEST_UNIT 6
#define REVERSALS_LONGEST_UNIT 5000
#define REVERSALS_SPACER 100
/* Those of MISA, so that a survey of microsatellites compares with published ones. */
#define EXACT_COPIES "1:10,2:6,3-:5"

#endif
