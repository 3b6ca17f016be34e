#include "library/loci/describe/realign.h"

/* The motif, or for a shuffled locus one block, as sets. It is not shortened to a unit. */
static bool spell_block(struct arena *arena, const struct model *model, const abelrun_run *locus,
                        struct motif *motif)
{
    const struct alphabet *alphabet = &model->settings->alphabet;
    const uint32_t period = locus->period;
    uint8_t *columns = arena_take(arena, period + MOTIF_REACH);
    for (size_t code = 0, done = 0; columns && code < alphabet->size; code++) {
        size_t count = locus->vector.counts[alphabet->place[code]];
        memset(columns + done, model->set_of[code], count);
        done += count;
    }
    for (size_t i = 0; columns && i < period + MOTIF_REACH; i++)
        columns[i] = locus->kind == ABELRUN_KIND_TANDEM
                         ? alphabet->set.of[(uint8_t)locus->motif[i % period]]
                         : columns[i % period];
    *motif = (struct motif){period, columns};
    return columns != NULL;
}

static bool divide(struct divider *divider, const struct strand *strand, struct motif block,
                   const abelrun_run *locus)
{
    const struct span blocks = {locus->head, strand->length - locus->tail};
    if (!abelrun_divider_start(divider, strand, block, blocks))
        return false;
    while (divider->length < span_length(blocks))
        abelrun_divider_advance(divider);
    return abelrun_divider_finish(divider, span_length(blocks));
}

bool abelrun_realign(struct realigner *realigner, const struct model *model,
                     const abelrun_run *locus, const char *letters, abelrun_alignment *alignment)
{
    const size_t length = locus->end - locus->start;
    struct motif motif;
    abelrun_arena_clear(&realigner->arena);
    /* The places of edits have 31 bits. */
    if (length >= INT32_MAX / 2 || !ARRAY_RESERVE(&realigner->sets, padded_size(length)) ||
        !spell_block(&realigner->arena, model, locus, &motif))
        return false;
    const struct strand strand = {
        model, abelrun_padded_sets(model, letters, length, realigner->sets.items),
        (ptrdiff_t)length};
    const bool is_tandem = locus->kind == ABELRUN_KIND_TANDEM;
    aligner_start(&realigner->aligner, &strand, motif, (struct anchor){0, -(ptrdiff_t)locus->head});
    if (is_tandem ? !abelrun_aligner_finish(&realigner->aligner, strand.length)
                  : !divide(&realigner->divider, &strand, motif, locus))
        return false;

    /* As a shuffled one, the line keeps the phase that it has. */
    struct locus whole = {
        {SHUFFLED, is_tandem ? realigner->aligner.traced : realigner->divider.traced},
        .sections = &(struct section){0},
        .section_count = 1};
    whole.part.alignment.span = (struct span){0, strand.length};
    struct line *line = &realigner->line;
    line->model = model;
    line->keeps_alignment = true;
    abelrun_line_begin(line, &whole.part, 0, length, length);
    abelrun_line_extend(line, &whole);
    return abelrun_line_alignment(line, alignment);
}

void abelrun_realigner_free(struct realigner *realigner)
{
    free(realigner->sets.items);
    free(realigner->aligner.edits.items);
    abelrun_arena_free(&realigner->arena);
    abelrun_divider_free(&realigner->divider);
    abelrun_line_free(&realigner->line);
}
