#include "library/reversals/rivals.h"

/* Once one part in this many of an island has been searched, all of it is, with as much to spare on
 * each side. So the work stays in proportion to the island. */
#define SPARE_SHARE 8

static int add_locus(const abelrun_run *locus, void *context)
{
    struct rivals *rivals = context;
    const struct rival rival = {
        {rivals->known.from + (ptrdiff_t)locus->start, rivals->known.from + (ptrdiff_t)locus->end},
        (int64_t)locus->score_tenths * BIT / 10 - TUNING.locus_bits * BIT};
    return !ARRAY_PUSH(&rivals->list, rival);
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
    free(rivals->list.items);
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

/* Finds the loci of a span, unless they are known. False if out of memory. */
static bool find_loci(struct rivals *rivals, const struct scene *scene, struct span span)
{
    if (span_holds(rivals->known, span))
        return true;
    if (rivals->searched &&
        (rivals->searched + span_length(span)) * SPARE_SHARE >= span_length(scene->seeds)) {
        span = span_hull(span_hull(span, rivals->known), scene->seeds);
        span = span_shared(span_widened(span, span_length(span) / SPARE_SHARE), scene->limits);
    }
    const size_t length = (size_t)span_length(span);
    if (!ARRAY_RESERVE(&rivals->text, length))
        return false;
    char spelling[UINT8_MAX + 1] = {[OUTSIDE] = '-'};
    const struct model *model = scene->strand->model;
    for (size_t code = 0; code < model->settings->alphabet.size; code++)
        spelling[model->set_of[code]] = letter_of(model, model->set_of[code]);
    char *text = rivals->text.items;
    const uint8_t *letters = scene->strand->letters + span.from;
    for (size_t i = 0; i < length; i++)
        text[i] = spelling[letters[i]];
    rivals->known = span;
    rivals->searched += span_length(span);
    rivals->list.count = 0;
    const abelrun_status fed = abelrun_search_feed(rivals->loci, text, length);
    return abelrun_search_finish(rivals->loci) == ABELRUN_OK && !fed;
}

/* The first locus that ends after a position. */
static const struct rival *first_after(const struct rivals *rivals, ptrdiff_t position)
{
    size_t first = 0;
    for (size_t end = rivals->list.count; first < end;) {
        const size_t middle = (first + end) / 2;
        if (rivals->list.items[middle].span.to <= position)
            first = middle + 1;
        else
            end = middle;
    }
    return rivals->list.items + first;
}

/* A locus counts with the share of it that lies in the copies, and so does its price. */
bool abelrun_has_rival(struct rivals *rivals, struct scene *scene, const struct reversal *reversal)
{
    int64_t lead = reversal->score - TUNING.locus_bits * BIT;
    if (lead <= abelrun_owed_to_composition(scene, reversal) ||
        !note_memory(&scene->is_out_of_memory,
                     find_loci(rivals, scene,
                               span_shared(span_widened(span_of(reversal), REVERSAL.tandem_flank),
                                           scene->limits))))
        return true;
    for (const struct copy *copy = reversal->copies; copy < reversal->copies + reversal->count;
         copy++) {
        for (const struct rival *locus = first_after(rivals, copy->span.from);
             locus < rivals->list.items + rivals->list.count && locus->span.from < copy->span.to;
             locus++) {
            const ptrdiff_t shared = GREATER(0, span_length(span_shared(locus->span, copy->span)));
            lead -= locus->saved * shared / span_length(locus->span);
        }
    }
    return lead <= 0;
}
