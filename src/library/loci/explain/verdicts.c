#include "library/loci/explain/verdicts.h"

static abelrun_verdict verdict_on(const struct explanation *explanation,
                                  const struct candidate *candidate, uint32_t index)
{
    const struct span span = forward_span(&candidate->alignment);
    const struct locus *loci = explanation->loci.items;
    abelrun_verdict verdict = ABELRUN_VERDICT_OUTSCORED;
    for (size_t i = abelrun_first_locus_after(loci, explanation->loci.count, span.from);
         i < explanation->loci.count && locus_span(&loci[i]).from < span.to; i++) {
        if (loci[i].candidate == index)
            return ABELRUN_VERDICT_CHOSEN;
        if (loci[i].part.kind == TRACT &&
            2 * span_length(span_shared(locus_span(&loci[i]), span)) > span_length(span))
            verdict = ABELRUN_VERDICT_COMPOSITION;
    }
    return candidate->verdict              ? candidate->verdict
           : is_barred(explanation, index) ? ABELRUN_VERDICT_LETTER_PAIRS
                                           : verdict;
}

bool abelrun_explain_alone(struct explanation *explanation, const candidate_list *candidates,
                           uint32_t index, bool has_given_motifs)
{
    struct candidate alone = candidates->items[index];
    abelrun_verdict verdict = verdict_on(explanation, &alone, index);
    if (verdict == ABELRUN_VERDICT_CHOSEN && has_given_motifs && !alone.given.motif)
        verdict = ABELRUN_VERDICT_UNWANTED;
    const size_t first = explanation->loci.count;
    alone.verdict = ABELRUN_VERDICT_NONE;
    explanation->ignores_letter_pairs = true;
    bool has_memory = abelrun_explain(explanation, &alone, 1);
    explanation->ignores_letter_pairs = false;
    for (size_t i = first; i < explanation->loci.count; i++)
        explanation->loci.items[i].part.verdict = verdict;
    return has_memory;
}
