/* The decoder: every alignment of the given motifs is a candidate, so no seed is needed. The best
 * of them meet the same tracts and the same parse as those of a search, and are described alike. */
#include "library/decoder/viterbi.h"
#include "library/loci/describe/describer.h"
#include "library/loci/explain/explanation.h"
#include "library/loci/propose/tracts.h"

struct abelrun_decoder {
    struct settings settings;
    struct model model;
    struct given_motifs given;
    struct finder finder; /* only to take the results */
    struct stopper stopper;

    /* Room to work in. */
    ARRAY(uint8_t) sets;
    struct window window;
    struct arena arena;
    candidate_list motifs, parts;
    struct competitors all;
    edit_list edits;
    struct explanation explanation;
    struct describer describer;
};

/* A given motif is known, so it needs no second copy to show it. */
static bool list_motifs(abelrun_decoder *decoder)
{
    const struct strand *strand = decoder->window.strands;
    bool has_memory = true;
    decoder->motifs.count = 0;
    for (size_t i = 0; i < decoder->given.list.count; i++) {
        const struct given_motif *given = &decoder->given.list.items[i];
        struct candidate motif = given_candidate((struct alignment){strand, given->motif}, given);
        motif.shortest = 0;
        has_memory &= ARRAY_PUSH(&decoder->motifs, motif);
    }
    return has_memory;
}

static bool add_tracts(abelrun_decoder *decoder)
{
    struct competitors *all = &decoder->all;
    if (!abelrun_competitors_begin(all, decoder->window.strands->length))
        return false;
    for (size_t i = 0; i < decoder->parts.count; i++)
        abelrun_add_candidate(all, decoder->parts.items[i]);
    abelrun_add_tracts(all, &decoder->edits);
    return !all->is_out_of_memory;
}

static abelrun_status decode_window(abelrun_decoder *decoder, const uint8_t *sets, struct span span)
{
    struct explanation *explanation = &decoder->explanation;
    abelrun_arena_clear(&decoder->arena);
    abelrun_explanation_clear(explanation);
    decoder->parts.count = 0;
    if (!abelrun_window_set(&decoder->window, &decoder->model, sets + span.from,
                            (size_t)span_length(span)) ||
        !list_motifs(decoder))
        return ABELRUN_NO_MEMORY;
    abelrun_status status =
        abelrun_viterbi(&decoder->motifs, &decoder->stopper, &decoder->arena, &decoder->parts);
    if (status != ABELRUN_OK)
        return status;
    if (!add_tracts(decoder) ||
        !abelrun_explain(explanation, decoder->all.candidates.items, decoder->all.candidates.count))
        return ABELRUN_NO_MEMORY;
    for (size_t i = 0; i < explanation->loci.count && status == ABELRUN_OK; i++)
        status = abelrun_describe(&decoder->describer, &explanation->loci.items[i],
                                  (uint64_t)span.from, false);
    return status;
}

abelrun_status abelrun_decode(abelrun_decoder *decoder, const char *letters, size_t count,
                              abelrun_callback callback, void *context)
{
    if ((count && !letters) || !callback || count > ABELRUN_MAX_DECODED_LENGTH)
        return ABELRUN_BAD_ARGUMENT;
    if (!ARRAY_RESERVE(&decoder->sets, padded_size(count)))
        return ABELRUN_NO_MEMORY;
    const uint8_t *sets = abelrun_padded_sets(&decoder->model, letters, count, decoder->sets.items);
    decoder->finder.receiver = (struct receiver){callback, context};
    abelrun_status status = ABELRUN_OK;
    for (ptrdiff_t done = 0; done < (ptrdiff_t)count && status == ABELRUN_OK;) {
        struct span part = abelrun_until_gap(sets + done, (ptrdiff_t)count - done);
        if (span_length(part) > 0)
            status = decode_window(decoder, sets, (struct span){done + part.from, done + part.to});
        done += part.to;
    }
    return status;
}

abelrun_status abelrun_decoder_new(abelrun_decoder **decoder, const abelrun_options *options)
{
    const abelrun_options in_full = abelrun_options_in_full(options);
    abelrun_decoder *made = calloc(1, sizeof *made);
    *decoder = NULL;
    if (!made)
        return ABELRUN_NO_MEMORY;
    abelrun_status status = in_full.motif_count ? abelrun_settings_init(&made->settings, options)
                                                : ABELRUN_BAD_ARGUMENT;
    if (status == ABELRUN_OK) {
        abelrun_model_init(&made->model, &made->settings);
        abelrun_describer_init(&made->describer, &made->model, true);
        made->finder = (struct finder){&made->settings, .passed_on = UINT64_MAX};
        made->describer.reporter.finder = &made->finder;
        status = abelrun_given_init(&made->given, &made->model, &in_full);
    }
    if (status == ABELRUN_OK)
        *decoder = made;
    else
        abelrun_decoder_free(made);
    return status;
}

void abelrun_decoder_set_stop(abelrun_decoder *decoder, int (*stop)(void *context), void *context)
{
    decoder->stopper = (struct stopper){stop, context};
}

void abelrun_decoder_free(abelrun_decoder *decoder)
{
    if (!decoder)
        return;
    abelrun_given_free(&decoder->given);
    abelrun_arena_free(&decoder->arena);
    abelrun_explanation_free(&decoder->explanation);
    abelrun_describer_free(&decoder->describer);
    free(decoder->sets.items);
    free(decoder->window.reversed.items);
    free(decoder->motifs.items);
    free(decoder->parts.items);
    abelrun_competitors_free(&decoder->all);
    free(decoder->edits.items);
    free(decoder);
}
