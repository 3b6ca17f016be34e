/* Finds the array at each end of a record, and counts the telomeres. It comes before the consumers
 * that ask it. */
#ifndef ABELRUN_ENDS_H
#define ABELRUN_ENDS_H

#include "program/ends/other_arrays.h"
#include "program/ends/telomeres.h"
#include "program/ends/tips.h"
#include "program/output/consumer.h"
#include "program/support/diagnostics.h"

enum end_state {
    END_NONE,
    END_TELOMERE,
    END_REVERSED,
    END_OTHER
};

extern const char *const end_states[];

struct record_end {
    enum end_state state;
    uint64_t offset, bases;
    const char *motif; /* as the forward strand reads; NULL if there is no array */
};

struct ends {
    struct consumer consumer;

    struct record_end of[SIDES];      /* the record that has just ended */
    uint64_t records_with[SIDES + 1]; /* so many telomeres */
    uint64_t reversed;                /* ends that mark a misassembly */

    struct diagnostics *diagnostics;
    size_t reach;
    struct tips tips;
    struct telomere_search telomeres; /* with no motifs if the alphabet is not DNA's */
    struct other_search others;       /* with no search if they are not wanted */
    char *other_motifs[SIDES];
};

/* Given motifs are telomeric only if the request asks for ends. NULL if out of memory. */
struct ends *ends_new(const struct request *request, const struct settings *settings,
                      struct diagnostics *diagnostics);

/* In a short record, an end also sees the other's telomere from behind. That is no misassembly. */
static inline bool is_misassembled(const struct record_end ends[SIDES], enum side side,
                                   uint64_t length)
{
    const struct record_end *own = &ends[side], *other = &ends[other_side(side)];
    return own->state == END_REVERSED &&
           !(other->state == END_TELOMERE &&
             own->offset + own->bases + other->offset + other->bases > length);
}

/* Of the records so far, as a line for people. */
#define TELOMERE_COUNT_SIZE 200
void spell_telomere_count(const struct ends *ends, char text[TELOMERE_COUNT_SIZE]);

#endif
