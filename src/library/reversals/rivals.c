#include "library/reversals/rivals.h"

/* Once about one part in this many of a long island has been searched, all of it is. */
#define WIDE_SHARE 8

static int add_locus(const abelrun_run *locus, void *context)
{
    struct known_loci *known = ((struct rivals *)context)->filled;
    const struct rival rival = {
        {known->span.from + (ptrdiff_t)locus->start, known->span.from + (ptrdiff_t)locus->end},
        (int64_t)locus->score_tenths * BIT / 10 - TUNING.locus_bits * BIT};
    return !ARRAY_PUSH(&known->list, rival);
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
    free(rivals->near.list.items);
    free(rivals->wide.list.items);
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

/* False if out of memory. */
static bool find_loci(struct rivals *rivals, const struct scene *scene, struct span span,
                      struct known_loci *known)
{
    const size_t length = (size_t)span_length(span);
    if (!ARRAY_RESERVE(&rivals->text, length))
        return false;
    char *text = rivals->text.items;
    spell_sets(&scene->strand->model->settings->alphabet, scene->strand->letters + span.from,
               length, text);
    rivals->filled = known;
    known->span = span;
    rivals->searched += span_length(span);
    known->list.count = 0;
    const abelrun_status fed = abelrun_search_feed(rivals->loci, text, length);
    return abelrun_search_finish(rivals->loci) == ABELRUN_OK && !fed;
}

/* The first locus that ends after a position. */
static const struct rival *first_after(const struct known_loci *known, ptrdiff_t position)
{
    size_t first;
    FIRST_WHERE(first, 0, known->list.count, known->list.items[first].span.to > position);
    return known->list.items + first;
}

/* What loci say of some copies. */
struct rivalry {
    int64_t saved;
    bool may_hide; /* one is so long that a search of fewer letters could find shorter repeats in it
                    */
};

/* A locus counts with the share of it that lies in the copies, and so does its price. */
static struct rivalry rivalry_of(const struct known_loci *known, const struct copy *copy,
                                 const struct copy *end)
{
    struct rivalry rivalry = {0};
    for (; known->list.count && copy < end; copy++)
        for (const struct rival *locus = first_after(known, copy->span.from);
             locus < known->list.items + known->list.count && locus->span.from < copy->span.to;
             locus++) {
            rivalry.saved += locus->saved *
                             GREATER(0, span_length(span_shared(locus->span, copy->span))) /
                             span_length(locus->span);
            rivalry.may_hide |= span_length(locus->span) > REVERSAL.tandem_flank;
        }
    return rivalry;
}

static struct span around(const struct scene *scene, struct span span)
{
    return span_shared(span_widened(span, REVERSAL.tandem_flank), scene->limits);
}

/* The loci that were found for other reversals spare most searches. */
bool abelrun_has_rival(struct rivals *rivals, struct scene *scene, const struct reversal *reversal)
{
    const struct copy *first = reversal->copies, *last = first + reversal->count;
    int64_t lead = reversal->score - TUNING.locus_bits * BIT;
    if (lead <= abelrun_owed_to_composition(scene, reversal))
        return true;
    const struct span wide = around(scene, span_widened(scene->seeds, REVERSAL.usual_arm));
    if (!span_length(rivals->wide.span) &&
        rivals->searched > span_length(wide) / WIDE_SHARE + 2 * REVERSAL.usual_arm &&
        !note_memory(&scene->is_out_of_memory, find_loci(rivals, scene, wide, &rivals->wide)))
        return true;
    if (span_length(rivals->wide.span)) {
        const struct rivalry rivalry = rivalry_of(&rivals->wide, first, last);
        if (lead <= rivalry.saved ||
            (!rivalry.may_hide && span_holds(rivals->wide.span, around(scene, span_of(reversal)))))
            return lead <= rivalry.saved;
    }
    if (span_length(rivals->near.span) && lead <= rivalry_of(&rivals->near, first, last).saved)
        return true;
    for (const struct copy *end; first < last; first = end) {
        end = near_copies_end(reversal, first);
        if (!note_memory(&scene->is_out_of_memory,
                         find_loci(rivals, scene,
                                   around(scene, (struct span){first->span.from, end[-1].span.to}),
                                   &rivals->near)))
            return true;
        lead -= rivalry_of(&rivals->near, first, end).saved;
    }
    return lead <= 0;
}
