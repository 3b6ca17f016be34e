/* The parse: the division of a stretch, among the background and some candidates, that saves most.
 */
#ifndef ABELRUN_LOCI_PARSE_H
#define ABELRUN_LOCI_PARSE_H

#include "library/loci/candidates.h"

/* A part of a locus with one error level. */
struct section {
    struct span span;
    uint32_t candidate;
    uint8_t level;
    bool starts_locus;
    bool is_carried; /* from the window before, where it was paid for */
};

/* A locus that is open at the window's start. */
struct carry {
    uint32_t candidate;
    uint8_t level;
};

struct parse {
    ARRAY(struct section) sections; /* from left to right */

    /* Room to work in. */
    ARRAY(struct track) tracks;
    ARRAY(struct track *) active;
    ARRAY(uint8_t) is_stop; /* and after those, which letters of a track are edits */
    ARRAY(struct stop) stops;
    ARRAY(int32_t) stop_at;
    ARRAY(struct track_stop) track_stops;
};

/* `members` are indexes of candidates, in the order of their starts. `carry` may be NULL. False if
 * out of memory. */
bool abelrun_parse(struct parse *parse, const struct candidates *all, const uint32_t *members,
                   size_t count, struct span span, const struct carry *carry);
void abelrun_parse_free(struct parse *parse);

static inline const struct price *prices_of(const struct model *model,
                                            const struct candidate *candidate)
{
    return candidate->kind == TRACT ? model->tract : model->levels;
}

/* The motif is paid for by the background's price of a copy: half of the first, and half of the
 * last. So both strands pay alike. */
static inline int64_t half_motif_bits(const struct candidates *all,
                                      const struct candidate *candidate, ptrdiff_t end,
                                      enum direction inwards)
{
    ptrdiff_t other = end + inwards * (ptrdiff_t)candidate->paid_columns;
    struct span copy =
        span_shared((struct span){LESSER(end, other), GREATER(end, other)}, candidate->span);
    return bits_in(all, candidate, copy) / 2;
}

#endif
