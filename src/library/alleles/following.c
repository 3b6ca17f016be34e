/* Follows a repeat past the end of its locus. */
#include "library/alleles/columns.h"
#include "library/alleles/division.h"

/* A repeat goes on past its locus if at most about one base in seven is an edit. That keeps TTTTA
 * out of a locus of TTTCA. The search for its end stops so many bits below its best. */
#define FOLLOWED_EDIT (-12 * UNIT)
#define FOLLOWED_DROP (40 * UNIT)

bool abelrun_follow_motifs(struct division_room *room, struct segment *locus, bool is_backward)
{
    const struct segment motifs = {.motifs = locus->motifs, .motifs_length = locus->motifs_length};
    struct columns columns;
    if (!abelrun_set_columns(room, &motifs, locus->length, is_backward, FOLLOWED_EDIT, &columns))
        return false;
    size_t shortest = SIZE_MAX;
    for (const size_t *period = columns.periods; period < columns.periods_end; period++)
        shortest = LESSER(shortest, *period);
    int64_t most = 0, best = 0, absent = 0;
    locus->end = 0;
    for (size_t at = 0; at < locus->length; at++) {
        const char base = letter_in(locus->bases, locus->length, at, is_backward);
        if (base == UNKNOWN_BASE)
            break;
        /* A change of motif costs an edit. */
        best = step_motifs(&columns, code_of(base), at ? best + scaled(FOLLOWED_EDIT) : 0,
                           FOLLOWED_EDIT);
        /* A base that the read lacks costs what a mismatch does. */
        absent += base == ABSENT_BASE;
        const int64_t score = best + scaled(FOLLOWED_EDIT) * absent;
        if (score < most - scaled(FOLLOWED_DROP))
            break;
        locus->end = score > most && at + 1 >= shortest ? at + 1 : locus->end;
        most = GREATER(most, score);
    }
    locus->bits = most / scaled(UNIT);
    return true;
}
