#include "library/reversals/describer.h"

abelrun_status abelrun_reversal_describer_init(struct reversal_describer *describer,
                                               struct finder *finder, const struct model *model,
                                               const struct period_question *question,
                                               const abelrun_options *options)
{
    describer->line = (struct line){model, options->alignments};
    const abelrun_status status =
        abelrun_reporter_init(&describer->reporter, finder, question, options, ABELRUN_KIND_MIRROR);
    if (status != ABELRUN_OK)
        return status;
    return options->max_spacer <= ABELRUN_MAX_SPACER && !options->motif_count &&
                   !options->both_strands && !options->candidates &&
                   (options->kind != ABELRUN_KIND_INVERTED || model->settings->alphabet.is_dna)
               ? ABELRUN_OK
               : ABELRUN_BAD_ARGUMENT;
}

/* Its columns are those of its copies side by side, as a tandem locus with a section for each. */
bool abelrun_describe_reversal(struct reversal_describer *describer, struct scene *scene,
                               const struct reversal *reversal, uint64_t origin, abelrun_run *run)
{
    const struct span span = span_of(reversal);
    struct strand joined;
    struct alignment path;
    struct section *sections = arena_take(&scene->arena, reversal->count * sizeof *sections);
    if (!sections || !ARRAY_RESERVE(&describer->copies, reversal->count) ||
        !abelrun_join_copies(scene, reversal, &joined, &path))
        return false;
    for (size_t i = 0, place = 0; i < reversal->count; i++) {
        const struct copy *copy = &reversal->copies[i];
        describer->copies.items[i] =
            (abelrun_copy){(uint64_t)(copy->span.from - span.from),
                           (uint64_t)(copy->span.to - span.from), copy->is_turned ? '-' : '+'};
        sections[i].place = (int32_t)place;
        abelrun_copy_cost(joined.model, reversal, copy, &sections[i].level);
        place += 2 * (size_t)span_length(copy->span);
    }
    const struct locus locus = {tandem_candidate(path), 0, sections, reversal->count};
    struct line *line = &describer->line;
    abelrun_line_begin(line, &locus.part, origin + (uint64_t)span.from, 0, 0);
    if (line->is_out_of_memory)
        return false;
    abelrun_line_extend(line, &locus);
    line->score = reversal->score;
    if (!abelrun_result_of(&describer->reporter, line, run, &describer->alignment))
        return false;
    run->end = origin + (uint64_t)span.to;
    run->kind = scene->kind;
    run->head = run->tail = 0;
    run->copies = reversal->count;
    run->copy_list = describer->copies.items;
    return true;
}

void abelrun_reversal_describer_free(struct reversal_describer *describer)
{
    abelrun_reporter_free(&describer->reporter);
    abelrun_line_free(&describer->line);
    free(describer->copies.items);
}
