/* Shared words name the few exemplars that are worth aligning, so the cost of a motif does not grow
 * with their number. The longer of two motifs is aligned to the shorter one repeated, so that a
 * dimer is like its monomer. */
#include "library/families/exemplars.h"

#include "library/loci/explain/likeness.h"
#include "library/loci/model/composition.h"

/* The bits of a word at first. Monomers of 68 letters that differ by a fifth still share a few. */
#define WORD_BITS 20
/* Words grow with the exemplars, so that chance shares few of them, up to a table of a gigabyte. */
#define MOST_WORD_BITS 28
/* Motifs of up to so many letters have short words too. Two changes leave 16 letters one of seven.
 */
#define SHORT_MOTIF 48
#define SHORT_WORD_BITS 14
/* What one copy must save. With all rotations on both strands, unrelated motifs reach that in fewer
 * than one pair in a million. */
#define SIGNIFICANT_BITS 30
/* A short motif cannot save so much. For it, so many bits for each letter are enough, which two
 * changes in 16 letters or four in 21 leave. */
#define SIGNIFICANT_RATE 0.5

struct exemplar {
    struct prepared own;
    uint32_t family;
    uint32_t shared; /* words, with the motif at hand */
};

/* What a letter costs given the one before, by the motif's own pairs. So composition earns nothing.
 */
static int64_t letter_price(const struct model *model, struct motif motif)
{
    /* Half a count more for each pair keeps a short motif from foretelling itself. */
    return abelrun_pairs_cost(model, motif.columns, motif.period, 0.5) / motif.period;
}

/* Indexes all anew, by the longest words of which there are at most so many. */
static bool index_all(struct exemplars *exemplars, uint64_t most_words)
{
    bool has_memory = abelrun_word_index_reset(&exemplars->long_words, most_words);
    for (uint32_t i = 0; i < exemplars->list.count && has_memory; i++)
        has_memory =
            abelrun_word_index_add(&exemplars->long_words, exemplars->list.items[i].own.motif, i);
    return has_memory;
}

/* The tables are made only once there is a long motif. */
static bool has_tables(struct exemplars *exemplars)
{
    exemplars->long_words.model = exemplars->short_words.model = exemplars->model;
    return (exemplars->short_words.last_owner ||
            abelrun_word_index_reset(&exemplars->short_words, 1 << SHORT_WORD_BITS)) &&
           (exemplars->long_words.last_owner || index_all(exemplars, 1 << WORD_BITS));
}

bool abelrun_exemplars_add(struct exemplars *exemplars, struct motif motif, uint32_t family)
{
    const struct exemplar added = {{motif, letter_price(exemplars->model, motif)}, family};
    const uint32_t number = (uint32_t)exemplars->list.count;
    struct word_index *words = &exemplars->long_words;
    if (!has_tables(exemplars) || !ARRAY_PUSH(&exemplars->list, added) ||
        (motif.period <= SHORT_MOTIF &&
         !abelrun_word_index_add(&exemplars->short_words, motif, number)))
        return false;
    const uint64_t longer = (uint64_t)words->word_count * word_base(words);
    return words->owners.count > words->word_count / 2 && longer <= 1 << MOST_WORD_BITS
               ? index_all(exemplars, longer)
               : abelrun_word_index_add(words, motif, number);
}

bool abelrun_exemplars_compare(struct exemplars *exemplars, const struct prospect *prospect,
                               bool *is_like)
{
    struct prepared own = exemplars->sought;
    own.motif = prospect->relative.is_reversed ? reversed_motif(own.motif) : own.motif;
    const struct prepared *one = &own, *other = &exemplars->list.items[prospect->exemplar].own;
    const bool is_longer = one->motif.period > other->motif.period;
    const struct prepared *longer = is_longer ? one : other, *shorter = is_longer ? other : one;
    struct likeness likeness;
    if (!abelrun_likeness(exemplars->model, longer->motif, shorter->motif, longer->letter_price,
                          &exemplars->aligner, &likeness))
        return false;
    const int64_t period = shorter->motif.period,
                  saved = likeness.saved * period / longer->motif.period;
    *is_like = saved >= LESSER(SIGNIFICANT_BITS * BIT, in_units(SIGNIFICANT_RATE * (double)period));
    return true;
}

/* Adds the best of the exemplars that were met, best first. */
static void choose_prospects(struct exemplars *exemplars, size_t period, bool is_reversed)
{
    struct prospect *prospects = exemplars->prospects + exemplars->prospect_count;
    size_t count = 0;
    for (size_t i = 0; i < exemplars->met.count; i++) {
        struct exemplar *exemplar = &exemplars->list.items[exemplars->met.items[i]];
        if (!exemplar->shared)
            continue;
        double share = exemplar->shared / (double)GREATER(period, exemplar->own.motif.period);
        exemplar->shared = 0;
        size_t rank = count;
        while (rank > 0 && share > prospects[rank - 1].share)
            rank--;
        if (rank < MOST_TRIED)
            *(struct prospect *)array_insert_capped(prospects, &count, MOST_TRIED, rank,
                                                    sizeof *prospects) =
                (struct prospect){{exemplar->family, is_reversed}, exemplars->met.items[i], share};
    }
    exemplars->prospect_count += count;
}

static bool find_on_strand(struct exemplars *exemplars, struct motif motif, bool is_reversed)
{
    const size_t period = motif.period;
    exemplars->met.count = 0;
    if (!abelrun_word_index_find(&exemplars->long_words, motif, &exemplars->met) ||
        (period <= SHORT_MOTIF &&
         !abelrun_word_index_find(&exemplars->short_words, motif, &exemplars->met)))
        return false;
    for (size_t i = 0; i < exemplars->met.count; i++)
        exemplars->list.items[exemplars->met.items[i]].shared++;
    choose_prospects(exemplars, period, is_reversed);
    return true;
}

bool abelrun_exemplars_find(struct exemplars *exemplars, struct motif motif)
{
    exemplars->sought = (struct prepared){motif, letter_price(exemplars->model, motif)};
    exemplars->prospect_count = 0;
    return has_tables(exemplars) && find_on_strand(exemplars, motif, false) &&
           (!exemplars->model->settings->alphabet.is_dna ||
            find_on_strand(exemplars, reversed_motif(motif), true));
}

void abelrun_exemplars_free(struct exemplars *exemplars)
{
    free(exemplars->list.items);
    abelrun_word_index_free(&exemplars->long_words);
    abelrun_word_index_free(&exemplars->short_words);
    free(exemplars->met.items);
    free(exemplars->aligner.edits.items);
}
