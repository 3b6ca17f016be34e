#include "library/common/mistakes.h"

#include "library/common/array.h"
#include "library/common/words.h"

#define LETTERS_TO_SAMPLE 1000000

enum conflict abelrun_find_conflict(const abelrun_options *options, size_t vector_count,
                                    bool is_exact)
{
    if (options->both_strands &&
        (options->letters != ABELRUN_DNA || vector_count + options->motif_count == 0))
        return STRANDS_NEED_DNA_MOTIF;
    if (options->motif_count && options->kind == ABELRUN_KIND_SHUFFLED)
        return MOTIFS_ARE_NEVER_SHUFFLED;
    if (is_exact && options->kind == ABELRUN_KIND_SHUFFLED)
        return EXACT_IS_NEVER_SHUFFLED;
    if (options->engine == ABELRUN_ENGINE_PAPER && !vector_count)
        return PAPER_NEEDS_VECTORS;
    return NO_CONFLICT;
}

size_t abelrun_period_left_out(const char *motif, bool is_dna, const abelrun_period_range *ranges,
                               size_t count)
{
    size_t length = strlen(motif);
    uint8_t *lower = malloc(length + 1);
    if (!lower) /* unchecked, a motif that is left out just gets no lines */
        return 0;
    for (size_t i = 0; i < length; i++)
        lower[i] = (uint8_t)(motif[i] | ('a' - 'A'));
    for (size_t i = 0; i < length && is_dna; i++)
        lower[i] = lower[i] == 'u' ? 't' : lower[i];
    size_t period = abelrun_primitive_length(lower, length);
    free(lower);
    for (size_t i = 0; i < count; i++)
        if (ranges[i].first <= period && period <= ranges[i].last)
            return 0;
    return period;
}

void abelrun_sample_init(struct letter_sample *sample, const struct alphabet *alphabet)
{
    *sample = (struct letter_sample){0};
    for (int letter = 'A'; letter <= 'Z'; letter++) {
        struct weights *side =
            alphabet->membership.of[letter] ? &sample->is_inside : &sample->is_outside;
        side->of[letter] = side->of[letter | 0x20] = letter != 'N';
    }
}

void abelrun_sample_add(struct letter_sample *sample, const struct kernels *kernels,
                        const uint8_t *letters, size_t count)
{
    if (sample->inside + sample->outside < LETTERS_TO_SAMPLE) {
        sample->inside += kernels->total_weight(letters, count, &sample->is_inside);
        sample->outside += kernels->total_weight(letters, count, &sample->is_outside);
    }
}

bool abelrun_sample_was_foreign(struct letter_sample *sample)
{
    bool was_foreign = sample->outside > sample->inside;
    sample->inside = sample->outside = 0;
    return was_foreign;
}
