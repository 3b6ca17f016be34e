#include "library/loci/explain/inner.h"

static bool add_parts(struct explanation *explanation, size_t first, struct candidate whole,
                      candidate_list *parts)
{
    const struct locus *loci = explanation->loci.items + first;
    const size_t count = explanation->loci.count - first;
    const struct span span = forward_span(&whole.alignment);
    whole.continues = false;
    for (size_t i = abelrun_first_locus_after(loci, count, span.from);
         i < count && locus_span(&loci[i]).from < span.to; i++) {
        if (!is_much_shorter(period_of(&whole), period_of(&loci[i].part)))
            continue;
        /* The parts are cut from left to right. */
        if (whole.alignment.strand->is_reversed &&
            !abelrun_alignment_copy_to(&whole.alignment, other_strand(whole.alignment.strand),
                                       &explanation->arena))
            return false;
        struct candidate part = whole;
        part.alignment = next_part(&whole.alignment, locus_span(&loci[i]));
        if (!ARRAY_PUSH(parts, part))
            return false;
    }
    return true;
}

bool abelrun_explain_inside(struct explanation *explanation, size_t first,
                            const candidate_list *candidates)
{
    candidate_list parts = {0};
    bool has_memory = true;
    for (size_t i = 0; i < candidates->count && has_memory; i++)
        if (candidates->items[i].kind != SHUFFLED && !candidates->items[i].verdict)
            has_memory = add_parts(explanation, first, candidates->items[i], &parts);
    has_memory = has_memory && abelrun_explain(explanation, parts.items, parts.count);
    free(parts.items);
    return has_memory;
}
