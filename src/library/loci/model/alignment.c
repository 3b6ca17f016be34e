#include "library/loci/model/alignment.h"

int64_t abelrun_count_edits(const struct alignment *alignment)
{
    int64_t count = 0;
    FOR_EACH_EDIT (edit, alignment)
        count += edit_weight(*edit);
    return count;
}

ptrdiff_t abelrun_last_diagonal(const struct alignment *alignment)
{
    ptrdiff_t diagonal = alignment->diagonal;
    FOR_EACH_EDIT (edit, alignment)
        diagonal += edit->shift;
    return diagonal;
}

bool abelrun_stays_in_one_copy(const struct alignment *alignment, ptrdiff_t period)
{
    ptrdiff_t shift = -alignment->span.from;
    FOR_EACH_EDIT (edit, alignment) {
        shift += edit->shift;
        if (edit_to(*edit) + shift < 0 || edit_to(*edit) + shift > period)
            return false;
    }
    return true;
}

struct alignment abelrun_alignment_part(const struct alignment *alignment, struct span span)
{
    struct alignment part = *alignment;
    part.span = span_shared(span, alignment->span);
    for (; part.edit_count && part.edits->place <= 2 * part.span.from; part.edit_count--)
        part.diagonal += part.edits++->shift;
    if (part.span.to == alignment->span.to &&
        (!part.edit_count || part.edits[part.edit_count - 1].place < 2 * part.span.to))
        return part;
    size_t kept;
    FIRST_WHERE(kept, 0, part.edit_count, part.edits[kept].place >= 2 * part.span.to);
    part.edit_count = kept;
    return part;
}

ptrdiff_t abelrun_skip_to(struct alignment *alignment, ptrdiff_t offset)
{
    struct span *span = &alignment->span;
    for (; alignment->edit_count && edit_from(*alignment->edits) + alignment->diagonal < offset;
         alignment->edit_count--) {
        span->from = edit_to(*alignment->edits);
        alignment->diagonal += alignment->edits++->shift;
    }
    return span->from = GREATER(span->from, LESSER(offset - alignment->diagonal, span->to));
}

void abelrun_alignment_mirror(struct alignment *alignment)
{
    const struct strand *strand = alignment->strand;
    const int32_t last = (int32_t)(2 * strand->length);
    ptrdiff_t diagonal = alignment->diagonal;
    for (struct edit *low = alignment->edits, *high = low + alignment->edit_count; low < high;
         low++) {
        const struct edit lower = *low, higher = *--high;
        diagonal += lower.shift + (low < high) * higher.shift;
        *low = (struct edit){last - higher.place, higher.shift};
        *high = (struct edit){last - lower.place, lower.shift};
    }
    alignment->diagonal = -diagonal - strand->length;
    alignment->span = mirrored(strand, alignment->span);
    alignment->motif = reversed_motif(alignment->motif);
    alignment->strand = other_strand(strand);
}

bool abelrun_alignment_join(struct alignment *alignment, edit_list *edits,
                            const struct alignment *rightwards)
{
    abelrun_alignment_mirror(alignment);
    if (!ARRAY_RESERVE(edits, edits->count + rightwards->edit_count))
        return false;
    if (rightwards->edit_count) {
        append_edit(edits, *rightwards->edits);
        memcpy(edits->items + edits->count, rightwards->edits + 1,
               (rightwards->edit_count - 1) * sizeof *edits->items);
        edits->count += rightwards->edit_count - 1;
    }
    alignment_end(alignment, rightwards->span.to, edits);
    /* A side without letters can leave a gap at an end. */
    if (edits->count && (edits->items->place == 2 * alignment->span.from ||
                         edits->items[edits->count - 1].place == 2 * alignment->span.to))
        *alignment = abelrun_alignment_part(alignment, alignment->span);
    return true;
}

bool abelrun_alignment_copy_to(struct alignment *alignment, const struct strand *strand,
                               struct arena *arena)
{
    alignment->edits =
        arena_copy(arena, alignment->edits, alignment->edit_count * sizeof(struct edit));
    if (alignment->edits && alignment->strand != strand)
        abelrun_alignment_mirror(alignment);
    return alignment->edits != NULL;
}

/* Insertions that follow each other move together. */
void abelrun_left_align(struct alignment *alignment)
{
    const uint8_t *letters = alignment->strand->letters;
    const struct motif motif = alignment->motif;
    ptrdiff_t diagonal = alignment->diagonal, lowest = alignment->span.from + 1;
    for (struct edit *edit = alignment->edits, *end = edit + alignment->edit_count; edit < end;) {
        ptrdiff_t inserted = count_insertions(edit, end), from = edit_from(*edit), at = from;
        while (inserted && at > lowest && letters[at - 1] == letters[at - 1 + inserted])
            at--;
        while (edit->shift > 0 && at > lowest &&
               fits(letters[at - 1],
                    motif.columns[column_of(at - 1 + diagonal + edit->shift, motif.period)]))
            at--;
        for (ptrdiff_t count = GREATER(inserted, 1); count > 0; count--, edit++) {
            edit->place -= (int32_t)(2 * (from - at));
            diagonal += edit->shift;
        }
        lowest = edit_to(edit[-1]) + !takes_letter(edit[-1]);
    }
}
