/* What the parts of the oracle for loci share. Together they read docs/loci-model.md literally. */
#ifndef LOCI_ORACLE_H
#define LOCI_ORACLE_H

#include "oracle.h"

#define BITS(count) (64 * (long)(count))

/* Letters are 1 to `size`, and 0 is outside the alphabet. */
struct sequence {
    const char *codes;
    long length, size;
};

static inline int code_at(const struct sequence *sequence, long position)
{
    return position >= 0 && position < sequence->length ? sequence->codes[position] : 0;
}

static inline long lg(long value)
{
    return value <= 1 ? 0 : 64 - __builtin_clzll((unsigned long long)value - 1);
}

static inline long reach(long period)
{
    return 12 * period < 1024 ? 1024 : LESSER(12 * period, GREATER(4096, 3 * period));
}

struct progress {
    long score, letters, columns, errors, matches;
};

struct slow_edit {
    long columns, column, letter, inserted, deleted; /* a substitution does neither */
};

struct slow_aligner {
    const struct sequence *sequence;
    long origin, direction; /* the first letter's position, and the step to the next */
    const char *motif;
    long period, gain, credit;

    struct progress now, best, taken_back;
    bool has_ended, is_taken_back, follows_match;
    long outside, next_look, debt_until;
    ARRAY(struct slow_edit) edits;

    struct {
        struct slow_edit edit;
        long distance;
        struct progress best[2]; /* before this edit, and before the last */
    } kept[16];
    long suspicion, suspected_since, suspicion_at;
    struct progress suspected, before_lap;
    long lap_start, lap_letters, lap_net;
};

/* Until it has ended or has taken this many letters. */
void slow_align(struct slow_aligner *aligner, long letters);

/* For oracle.c: every winner that passes the filters, in any order. */
void oracle_loci(const struct sequence *sequence, const struct question *question, run_list *loci);

#endif
