#include "program/output/locus_text.h"

#include <stdio.h>
#include <string.h>

#include "library/common/decimal.h"
#include "library/common/text_table.h"

char *put_result_name(char *at, const struct record *record, const abelrun_run *run)
{
    if (library_name(record, run))
        return stpcpy(at, library_name(record, run));
    if (run->kind != ABELRUN_KIND_TANDEM && !is_reversal(run))
        return at + abelrun_vector_format(&run->vector, at);
    if (run->period > LONGEST_SPELLED_MOTIF || is_reversal(run))
        return stpcpy(put_decimal(at, run->period), "-mer");
    return stpcpy(stpcpy(stpcpy(at, "("), run->motif), ")n");
}

struct short_text result_name(const struct record *record, const abelrun_run *run)
{
    struct short_text name;
    put_result_name(name.text, record, run);
    return name;
}

/* One channel is high, one is low and the third lies between, so that no colour is grey or pale. */
struct short_text colour_of_name(const char *name)
{
    const uint64_t hash = text_hash(name) * 0x9e3779b97f4a7c15 >> 32;
    const unsigned high = 176 + (hash & 63), low = hash >> 6 & 63, turn = hash >> 12 & 1,
                   share = hash >> 13 & 255, first = (unsigned)(hash >> 21) % 3;
    unsigned channels[3];
    channels[first] = high;
    channels[(first + 1 + turn) % 3] = low;
    channels[(first + 2 - turn) % 3] = low + share * (high - low) / 255;
    struct short_text colour;
    (void)snprintf(colour.text, sizeof colour.text, "%u,%u,%u", channels[0], channels[1],
                   channels[2]);
    return colour;
}
