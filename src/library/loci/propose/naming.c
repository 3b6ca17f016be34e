/* In a library of like motifs, chance decides which one seeds an array first and so finds its
 * consensus, and in a large one none may. So a consensus is compared with each motif that one of
 * its words leads to. */
#include "library/loci/propose/naming.h"

#include "library/loci/explain/likeness.h"
#include "library/loci/model/background.h"

static struct motif forward_motif(const struct candidate *candidate)
{
    const struct alignment *alignment = &candidate->alignment;
    return alignment->strand->is_reversed ? reversed_motif(alignment->motif) : alignment->motif;
}

static bool add_rival(struct namer *namer, uint32_t rival)
{
    for (size_t i = 0; i < namer->rivals.count; i++)
        if (namer->rivals.items[i] == rival)
            return true;
    return ARRAY_PUSH(&namer->rivals, rival);
}

/* The motif that led to the relative needs no rival on its other strand. */
static bool list_rivals(struct namer *namer, const struct given_words *words, struct motif relative,
                        const struct given_motif *known)
{
    namer->rivals.count = 0;
    for (uint32_t column = 0; column < relative.period; column++) {
        const uint32_t key = word_key(words, relative.columns + column);
        for (uint32_t next = first_word_for(words, key); next;) {
            const struct given_word *word = &words->words.items[next - 1];
            const struct given_motif *rival = &namer->given->list.items[word->motif];
            next = word->next;
            if (word->key == key && !(known && rival->index == known->index) &&
                has_relatives(rival) && are_like_lags(rival->motif.period, relative.period) &&
                !add_rival(namer, word->motif))
                return false;
        }
    }
    return true;
}

/* The nearest has the fewest edits, and of equals it is the first in the options. A candidate that
 * has no name yet takes one only if a copy of it would be a locus of that motif. */
static bool name_after_nearest(struct namer *namer, const struct given_words *words,
                               struct candidate *candidate)
{
    const struct strand *strand = candidate->alignment.strand;
    const struct model *model = strand->model;
    const struct motif relative = forward_motif(candidate);
    struct given_as *nearest = &candidate->given;
    struct likeness best = {0}, other;
    if (!list_rivals(namer, words, relative, nearest->motif) ||
        (namer->rivals.count && nearest->motif &&
         !abelrun_likeness(model, relative, nearest->motif->motif, 0, &namer->aligner, &best)))
        return false;
    const struct span copy = clipped(
        strand, span_around(span_middle(candidate->alignment.span), relative.period / 2 + 1));
    const int64_t letter_bits =
        estimated_price(strand, abelrun_estimate(strand, span_middle(copy)), copy) /
        span_length(copy);
    for (size_t i = 0; i < namer->rivals.count; i++) {
        const struct given_motif *rival = &namer->given->list.items[namer->rivals.items[i]];
        if (!abelrun_likeness(model, relative, rival->motif, letter_bits, &namer->aligner, &other))
            return false;
        if (!nearest->motif ? other.saved >= TUNING.locus_bits * BIT
                            : other.edits < best.edits || (other.edits == best.edits &&
                                                           rival->index < nearest->motif->index)) {
            best = other;
            *nearest = (struct given_as){rival, other.phase};
        }
    }
    return true;
}

bool abelrun_name_candidate(struct namer *namer, struct candidate *candidate,
                            const struct given_motif *relative_of)
{
    const uint32_t period = period_of(candidate);
    const struct given_as fit =
        abelrun_indexed_fit(namer->words, namer->given, forward_motif(candidate));
    if (fit.motif && fit.motif->motif.period == period) {
        candidate->given = fit;
    } else if (relative_of && are_like_lags(relative_of->motif.period, period)) {
        candidate->given.motif = relative_of;
        return name_after_nearest(namer, namer->words, candidate);
    } else if (fit.motif) {
        candidate->verdict = ABELRUN_VERDICT_UNWANTED;
    }
    return true;
}

bool abelrun_name_the_rest(struct namer *namer, candidate_list *candidates)
{
    for (size_t i = 0; i < candidates->count; i++) {
        struct candidate *each = &candidates->items[i];
        if (each->given.motif || each->verdict || period_of(each) <= (uint32_t)TUNING.short_motif)
            continue;
        if (!name_after_nearest(namer, namer->words, each) ||
            (!each->given.motif && namer->short_words->length &&
             !name_after_nearest(namer, namer->short_words, each)))
            return false;
        each->verdict = each->given.motif ? ABELRUN_VERDICT_NONE : ABELRUN_VERDICT_UNWANTED;
    }
    return true;
}

void abelrun_namer_free(struct namer *namer)
{
    free(namer->aligner.edits.items);
    free(namer->rivals.items);
}
