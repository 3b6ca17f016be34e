/* A reversal: copies of a motif, each with its direction and its alignment. To turn letters is to
 * reverse them, and for the inverted kind to complement them too. */
#ifndef ABELRUN_REVERSAL_H
#define ABELRUN_REVERSAL_H

#include "library/loci/model/alignment.h"
#include "library/loci/model/background.h"
#include "library/reversals/tuning.h"

/* Its path goes through every column of the motif once. The places of its edits count from its own
 * start, as it reads in the motif's direction. */
struct copy {
    struct span span;
    bool is_turned;
    struct edit *edits;
    size_t edit_count;
};

/* It does not own what it points to. */
struct reversal {
    struct motif motif;
    struct copy *copies; /* from left to right */
    size_t count;        /* 0 if there is no reversal */
    int64_t score;
};

/* The letters around some seeds, on the strand on which they are searched. */
struct scene {
    abelrun_kind kind;
    bool do_overlap;                      /* the words of those seeds */
    const struct strand *strand, *turned; /* the second is the first, turned */
    struct span seeds;                    /* from the first to the last */
    struct span limits;                   /* of a reversal */
    struct span
        gaps; /* from the first within those to the last, which a spacer must hold; or empty */
    ptrdiff_t longest_unit, longest_spacer;

    ptrdiff_t array_work; /* the letters that were aligned as copies of an array */
    struct arena arena;   /* for what reversals point to */
    struct price_sums prices;
    bool is_out_of_memory;
};

static inline struct span span_of(const struct reversal *reversal)
{
    return (struct span){reversal->copies->span.from,
                         reversal->copies[reversal->count - 1].span.to};
}

/* The end of the copies from this one on that no far spacer parts. */
static inline const struct copy *near_copies_end(const struct reversal *reversal,
                                                 const struct copy *copy)
{
    do
        copy++;
    while (copy < reversal->copies + reversal->count &&
           copy->span.from - copy[-1].span.to <= REVERSAL.far_spacer);
    return copy;
}

static inline int64_t spacer_price(const struct model *model, ptrdiff_t letters)
{
    return letters + 1 < (ptrdiff_t)COUNT_OF(model->logs) ? model->logs[letters + 1]
                                                          : in_units(log2((double)letters + 1));
}

/* Of an indel in an arm, beside the price of its letters. */
static inline int64_t indel_price(const struct model *model, ptrdiff_t letters)
{
    return TUNING.locus_bits * BIT + spacer_price(model, letters) +
           letters * BIT / REVERSAL.letters_per_bit;
}

/* What edits cost: so many at the price of a level, and so many bits for long indels. */
struct charge {
    int64_t edits, bits;
};

/* Adds the next edit of an arm, or all those of one long indel, and returns the edit after. The
 * letters of such an indel are in one arm only, and give back the half of their price that the
 * score credits them with. */
ALWAYS_INLINE const struct edit *add_charge(const struct model *model, const struct edit *edit,
                                            const struct edit *end, struct charge *charge)
{
    const ptrdiff_t inserted = count_insertions(edit, end),
                    length = inserted ? inserted : edit->shift;
    if (length < REVERSAL.long_indel) {
        charge->edits += edit_weight(*edit);
        return edit + 1;
    }
    charge->bits += indel_price(model, length) + length * model->uniform_bits / 2;
    return edit + GREATER(inserted, 1);
}

/* Of a copy's letters and edits, at the level that suits it. */
int64_t abelrun_copy_cost(const struct model *model, const struct reversal *reversal,
                          const struct copy *copy, uint8_t *level);
/* Makes its edits those that it has when it is read from the other end. */
void abelrun_flip_edits(struct copy *copy);

/* Sets the score. False if out of memory. */
bool abelrun_score_reversal(struct scene *scene, struct reversal *reversal);

/* The period is 0 if out of memory. */
struct motif abelrun_turned_motif(struct scene *scene, struct motif motif);

/* The copies side by side, all in the motif's direction, as one tandem array in `*strand`. False if
 * out of memory. */
bool abelrun_join_copies(struct scene *scene, const struct reversal *reversal,
                         struct strand *strand, struct alignment *alignment);

#endif
