#include "library/loci/explain/likeness.h"

/* The copies are aligned from where the two agree best. */
bool abelrun_align_motifs(const struct model *model, struct motif motif, uint32_t length,
                          struct motif other, struct aligner *aligner, uint32_t *first,
                          struct votes *votes)
{
    const uint32_t period = *first = motif.period;
    struct best_shift best = {0};
    for (uint32_t sample = 0; sample < period; sample += GREATER(BAND, period / BAND)) {
        struct best_shift shift = model->settings->kernels->find_best_shift(
            motif.columns + sample, other.columns, other.period, 1);
        *first = shift.matches > best.matches ? sample : *first;
        best = shift.matches > best.matches ? shift : best;
    }
    if (!best.matches)
        return true;

    uint8_t *copy = calloc(length + PADDING, 1);
    if (!copy)
        return false;
    for (size_t done = 0, column = *first, some; done < length; done += some, column = 0) {
        some = LESSER(length - done, period - column);
        memcpy(copy + done, motif.columns + column, some);
    }
    const struct strand strand = {model, copy, length};
    aligner_start(aligner, &strand, other, (struct anchor){0, (ptrdiff_t)best.shift});
    const bool has_memory = abelrun_aligner_finish(aligner, length) &&
                            (!votes || abelrun_count_votes(votes, &aligner->traced));
    aligner->traced.strand = NULL;
    free(copy);
    return has_memory;
}

bool abelrun_likeness(const struct model *model, struct motif motif, struct motif other,
                      int64_t letter_bits, struct aligner *aligner, struct likeness *likeness)
{
    const uint32_t period = motif.period;
    uint32_t first;
    *likeness = (struct likeness){.edits = period};
    if (!abelrun_align_motifs(model, motif, period + 2 * BAND, other, aligner, &first, NULL))
        return false;
    if (first == period)
        return true;
    struct alignment *path = &aligner->traced;
    /* The path may start on the wrong side of an indel, so the copy that counts lies further in. */
    likeness->edits = 0;
    FOR_EACH_EDIT (edit, path)
        if (edit_from(*edit) >= BAND && edit_from(*edit) < BAND + (ptrdiff_t)period)
            likeness->edits += edit_weight(*edit);
    likeness->saved = period * letter_bits - least_cost(model, period, likeness->edits);
    likeness->phase =
        column_of(first + abelrun_skip_to(path, path->diagonal ? other.period : 0), period);
    return true;
}
