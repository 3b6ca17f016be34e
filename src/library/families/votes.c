#include "library/families/votes.h"

#include "library/loci/explain/likeness.h"

bool abelrun_add_votes(float *votes, const struct model *model, struct motif frame,
                       struct motif motif, float copies, struct aligner *aligner)
{
    /* A monomer is repeated to fill a frame of several. */
    const uint32_t length = motif.period * GREATER(1, (2 * frame.period / motif.period + 1) / 2);
    uint32_t first;
    if (!abelrun_align_motifs(model, motif, length, frame, aligner, &first))
        return false;
    if (first == motif.period)
        return true;
    const size_t size = model->settings->alphabet.size;
    const struct alignment *alignment = &aligner->traced;
    const struct edit *edit = alignment->edits, *end = edit + alignment->edit_count;
    ptrdiff_t diagonal = alignment->diagonal;
    for (ptrdiff_t at = 0; at < (ptrdiff_t)length; at++) {
        for (; edit < end && edit->place <= 2 * at; edit++)
            diagonal += edit->shift;
        if (edit == end || edit_from(*edit) != at || !edit->shift)
            votes[column_of(at + diagonal, frame.period) * size +
                  model->code_of[motif.columns[(first + (size_t)at) % motif.period]]] +=
                copies * (float)motif.period / (float)length;
    }
    return true;
}

void abelrun_spell_votes(const float *votes, const struct model *model, struct motif frame,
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
