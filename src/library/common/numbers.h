/* Whole numbers as people write them: 1500, 1,500, 1.5k, 1.5kb or 1.5e3. */
#ifndef ABELRUN_NUMBERS_H
#define ABELRUN_NUMBERS_H

#include <stdbool.h>
#include <stdint.h>

struct number {
    uint64_t whole; /* at most INT64_MAX */
    bool has_fraction;
};

/* Steps past a number. A comma belongs to it only between groups of three digits, so "10,6" is read
 * as far as the comma. False if there is no number, or it is too large. */
bool abelrun_take_number(const char **text, struct number *number);
/* The same for a text that is one whole number and nothing else. */
bool abelrun_parse_count(const char *text, uint64_t *count);
/* "1.000" is one in some countries and a thousand in others. */
bool abelrun_has_doubtful_point(const char *text);

#endif
