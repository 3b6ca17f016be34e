#include "library/families/profile.h"

#include "library/loci/explain/likeness.h"

bool abelrun_add_to_profile(float *votes, const struct model *model, struct motif frame,
                            struct motif motif, float copies, struct aligner *aligner)
{
    /* A monomer is repeated to fill a frame of several. */
    const uint32_t length = motif.period * GREATER(1, (2 * frame.period / motif.period + 1) / 2);
    struct votes cast = {0};
    uint32_t first;
    const bool has_memory =
        abelrun_align_motifs(model, motif, length, frame, aligner, &first, &cast);
    const float weight = copies * (float)motif.period / (float)length;
    for (size_t column = 0; has_memory && column < cast.period; column++) {
        const int32_t *counts = votes_in(&cast, column);
        float *by_letter = votes + column * cast.letters;
        for (size_t code = 0; code < cast.letters; code++)
            by_letter[code] += weight * (float)counts[BY_LETTER + code];
        by_letter[model->code_of[frame.columns[column]]] +=
            weight * (float)matches_in(counts, tally_of(counts + BY_LETTER, cast.letters));
    }
    free(cast.counts.items);
    return has_memory;
}

void abelrun_spell_profile(const float *votes, const struct model *model, struct motif frame,
                           char *text)
{
    const size_t size = model->settings->alphabet.size;
    for (size_t column = 0; column < frame.period; column++) {
        size_t best = model->code_of[frame.columns[column]];
        for (size_t code = 0; votes && code < size; code++)
            best = votes[column * size + code] > votes[column * size + best] ? code : best;
        text[column] = letter_of(model, model->set_of[best]);
    }
    text[frame.period] = '\0';
}
