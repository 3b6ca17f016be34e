/* Periods as the program's -p and -k spell them, which the Python module takes too. */
#ifndef ABELRUN_PERIOD_TEXT_H
#define ABELRUN_PERIOD_TEXT_H

#include "library/common/periods.h"

/* Appends those of a text such as "2-6,171". */
abelrun_status abelrun_periods_parse(period_list *periods, const char *text);

/* Reads a text such as "1:10,3-6:5,7-:3" into `rules`, and points the options at them. It does not
 * look for periods that overlap. False if it is no such text, or has too many rules. */
bool abelrun_copies_rules_parse(abelrun_options *options,
                                abelrun_copies_rule rules[ABELRUN_MAX_COPIES_RULES],
                                const char *text);

#endif
