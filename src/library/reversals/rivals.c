#include "library/reversals/rivals.h"

/* A locus counts with the share of it that lies in the copies, and so does its price. */
static int add_locus(const abelrun_run *locus, void *context)
{
    struct rivals *rivals = context;
    const struct span span = {rivals->origin + (ptrdiff_t)locus->start,
                              rivals->origin + (ptrdiff_t)locus->end};
    const struct copy *copy = rivals->reversal->copies, *end = copy + rivals->reversal->count;
    ptrdiff_t shared = 0;
    for (; copy < end && copy->span.from < span.to; copy++)
        shared += GREATER(0, span_length(span_shared(span, copy->span)));
    rivals->saved += ((int64_t)locus->score_tenths * BIT / 10 - TUNING.locus_bits * BIT) * shared /
                     span_length(span);
    return 0;
}

abelrun_status abelrun_rivals_init(struct rivals *rivals, const abelrun_options *options)
{
    abelrun_options own;
    abelrun_options_init(&own);
    own.letters = options->letters;
    own.engine = options->engine;
    own.kind = ABELRUN_KIND_TANDEM;
    return abelrun_search_new_loci(&rivals->loci,
                                   &(abelrun_period_range){1, (uint32_t)REVERSAL.tandem_period}, 1,
                                   &own, add_locus, rivals);
}

void abelrun_rivals_free(struct rivals *rivals)
{
    abelrun_search_free(rivals->loci);
    free(rivals->text.items);
}

int64_t abelrun_owed_to_composition(const struct scene *scene, const struct reversal *reversal)
{
    const struct model *model = scene->strand->model;
    const struct motif motif = reversal->motif;
    const struct span first = reversal->copies->span;
    const struct composition composition = abelrun_composition(model, motif.columns, motif.period);
    const int64_t background =
        estimated_price(scene->strand, abelrun_estimate(scene->strand, span_middle(first)), first) *
        motif.period / span_length(first);
    return GREATER(0, (int64_t)(reversal->count - 1) *
                              (background - composition_cost(&composition, 1)) -
                          REVERSAL.composition_bits * BIT);
}

bool abelrun_has_rival(struct rivals *rivals, struct scene *scene, const struct reversal *reversal)
{
    const int64_t saved = reversal->score - TUNING.locus_bits * BIT;
    if (saved <= abelrun_owed_to_composition(scene, reversal))
        return true;
    const struct span span =
        span_shared(span_widened(span_of(reversal), REVERSAL.tandem_flank), scene->limits);
    const size_t length = (size_t)span_length(span);
    if (!note_memory(&scene->is_out_of_memory, ARRAY_RESERVE(&rivals->text, length)))
        return true;
    for (size_t i = 0; i < length; i++) {
        const uint8_t set = scene->strand->letters[span.from + (ptrdiff_t)i];
        rivals->text.items[i] = (char)(set == OUTSIDE ? '-' : letter_of(scene->strand->model, set));
    }
    rivals->reversal = reversal;
    rivals->origin = span.from;
    rivals->saved = 0;
    const abelrun_status fed = abelrun_search_feed(rivals->loci, rivals->text.items, length);
    return !note_memory(&scene->is_out_of_memory,
                        abelrun_search_finish(rivals->loci) == ABELRUN_OK && !fed) ||
           saved <= rivals->saved;
}
