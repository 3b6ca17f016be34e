/* A candidate: one way to explain some letters, with its prices. The parse may take any part. */
#ifndef ABELRUN_LOCI_CANDIDATE_H
#define ABELRUN_LOCI_CANDIDATE_H

#include "library/loci/model/alignment.h"
#include "library/loci/model/given.h"

enum candidate_kind {
    TANDEM = ABELRUN_KIND_TANDEM,
    /* Its motif is any one block. An edit lies somewhere in the block whose counts need it. */
    SHUFFLED = ABELRUN_KIND_SHUFFLED,
    /* Its letters have prices of their own, and its motif means nothing. It belongs to the
     * background, and gets no line. */
    TRACT
};

struct candidate {
    enum candidate_kind kind;
    struct alignment alignment;
    int64_t letter_bits;   /* what each letter costs on top of its level */
    int64_t fixed_bits;    /* what a locus costs on top of its motif's letters */
    uint32_t paid_columns; /* of the motif */
    uint32_t shortest;     /* the letters that a section needs */
    struct given_as given;
    abelrun_verdict verdict; /* if it is barred from the parse */

    /* It goes on with a locus that reached the end of the last window, at this level. */
    bool continues;
    uint8_t level;

    const struct letter_prices *tract_prices; /* on the forward strand, and on the other */
};

typedef ARRAY(struct candidate) candidate_list;

static inline uint32_t period_of(const struct candidate *candidate)
{
    return candidate->alignment.motif.period;
}

/* About what it pays beside its letters. */
static inline int64_t motif_price(const struct candidate *candidate)
{
    return candidate->fixed_bits +
           candidate->paid_columns * candidate->alignment.strand->model->uniform_bits;
}

static inline const struct price *prices_of(const struct candidate *candidate)
{
    static const struct price none[LEVELS];
    return candidate->kind == TRACT ? none : candidate->alignment.strand->model->levels;
}

static inline const struct letter_prices *tract_prices(const struct candidate *tract,
                                                       const struct strand *strand)
{
    return &tract->tract_prices[strand->is_reversed];
}

static inline struct candidate tandem_candidate(struct alignment alignment)
{
    uint32_t period = alignment.motif.period;
    return (struct candidate){TANDEM, alignment, 0, surcharge(period), period, 2 * period};
}

/* A motif that was given is known, so a long one need not be spelt out. */
static inline struct candidate given_candidate(struct alignment alignment,
                                               const struct given_motif *given)
{
    uint32_t period = alignment.motif.period;
    return (struct candidate){
        TANDEM,     alignment, given->letter_bits, 0, LESSER(period, (uint32_t)TUNING.short_motif),
        2 * period, {given}};
}

#endif
