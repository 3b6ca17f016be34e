#include "library/loci/trace.h"

#include "library/loci/tandem.h"

static uint8_t *coded(const struct alphabet *alphabet, const uint8_t *letters, size_t count)
{
    uint8_t *codes = calloc(count + 2 * (size_t)ALIGNER_LOOKAHEAD, 1);
    for (size_t i = 0; codes && i < count; i++)
        codes[i] = alphabet->code_plus_one.of[letters[i]];
    return codes;
}

bool abelrun_trace_locus(const struct settings *settings, const abelrun_run *locus,
                         const uint8_t *letters, bool (*take)(void *context, const struct traced *),
                         void *context)
{
    size_t length = locus->end - locus->start;
    uint32_t period = locus->period;
    uint8_t *codes = coded(&settings->alphabet, letters, length);
    uint8_t *motif_codes = coded(&settings->alphabet, (const uint8_t *)locus->motif, period);
    motif_letters motif = {0};
    bool goes_on = codes && motif_codes && abelrun_motif_set(&motif, motif_codes, 1, period);

    struct prefix_gains gains;
    abelrun_prefix_gains_init(&gains);
    struct aligner aligner = {settings->kernels, &gains, motif.items, period,
                              (period - locus->head) % period};
    aligner.match_gain = goes_on ? abelrun_match_gain(settings, &motif) : 0;
    aligner.credit = period * aligner.match_gain + (int64_t)locus->score_tenths * BIT / 10;
    abelrun_aligner_start(&aligner);
    while (goes_on && aligner.now.length < length) {
        struct alignment before = aligner.now;
        aligner.has_ended = aligner.watch.has_changed = false; /* its ends are known */
        abelrun_align(&aligner, codes + before.length, before.length + 1);
        struct traced traced = {before.length,
                                (uint32_t)(LESSER(aligner.now.length, length) - before.length)};
        traced.is_match = aligner.now.matches > before.matches;
        traced.is_inserted = !traced.is_match && aligner.now.offset == before.offset;
        traced.column = (aligner.column + period - !traced.is_inserted) % period;
        goes_on = traced.count == 0 || take(context, &traced);
    }
    free(codes);
    free(motif_codes);
    free(motif.items);
    return goes_on;
}
