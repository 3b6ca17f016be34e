#include "library/loci/describe/describer.h"

void abelrun_describer_init(struct describer *describer, const struct model *model,
                            bool keeps_alignments)
{
    describer->line = describer->open_line = (struct line){model, keeps_alignments};
}

void abelrun_describer_free(struct describer *describer)
{
    abelrun_reporter_free(&describer->reporter);
    abelrun_line_free(&describer->line);
    abelrun_line_free(&describer->open_line);
    free(describer->open_columns.items);
}

static bool leave_open(struct describer *describer, const struct locus *locus)
{
    const struct alignment *alignment = &locus->part.alignment;
    const uint32_t period = alignment->motif.period;
    if (!ARRAY_RESERVE(&describer->open_columns, period))
        return false;
    describer->open = locus->part;
    describer->open.continues = true;
    describer->open.level = locus->sections[locus->section_count - 1].level;
    describer->open.alignment = (struct alignment){
        .motif = {period, memcpy(describer->open_columns.items, alignment->motif.columns, period)},
        .diagonal = column_of(alignment->span.to + abelrun_last_diagonal(alignment), period)};
    return describer->is_open = true;
}

abelrun_status abelrun_describe(struct describer *describer, const struct locus *locus,
                                uint64_t origin, bool stays_open)
{
    const struct candidate *part = &locus->part;
    const struct alignment *alignment = &part->alignment;
    const bool is_whole = !part->continues && !stays_open;
    if (part->kind == TRACT ||
        (is_whole &&
         !has_enough_bits(&describer->reporter, in_tenths(locus->score - locus->end_price))))
        return ABELRUN_OK;
    struct line *line = is_whole ? &describer->line : &describer->open_line;
    if (!part->continues) {
        ptrdiff_t columns =
            span_length(alignment->span) + abelrun_last_diagonal(alignment) - alignment->diagonal;
        abelrun_line_begin(line, part, origin + (uint64_t)alignment->span.from,
                           (uint64_t)span_length(alignment->span), (uint64_t)columns);
    }
    if (line->is_out_of_memory)
        return ABELRUN_NO_MEMORY;
    describer->reporter.is_partial =
        part->given.motif && is_cut_short(alignment->strand, alignment->span);
    /* An alignment starts with a letter, so a gap just between two windows is in neither. */
    if (part->continues && part->kind == TANDEM)
        abelrun_line_skip(line,
                          column_of(alignment->span.from + alignment->diagonal -
                                        describer->open.alignment.diagonal,
                                    period_of(part)),
                          locus->sections->level);
    abelrun_line_extend(line, locus);
    line->score += locus->score;
    /* If the next window has less than a copy of it, the last copy's price stays what it was. */
    if (!part->continues || span_length(alignment->span) >= part->paid_columns)
        line->end_price = locus->end_price;
    if (stays_open)
        return leave_open(describer, locus) ? ABELRUN_OK : ABELRUN_NO_MEMORY;
    describer->is_open &= !part->continues;
    return abelrun_report(&describer->reporter, line);
}

abelrun_status abelrun_close_line(struct describer *describer)
{
    if (!describer->is_open)
        return ABELRUN_OK;
    describer->is_open = false;
    return abelrun_report(&describer->reporter, &describer->open_line);
}
