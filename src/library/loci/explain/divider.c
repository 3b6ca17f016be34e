/* A mutation leaves a block with a letter too many or too few, and may change its length by one. So
 * each boundary is reached from one of three before it, and the counts of all three blocks follow
 * from those of one sliding window. */
#include "library/loci/explain/divider.h"

static void lack_block(int32_t surplus[ABELRUN_LETTERS + 1], const struct alignment *alignment)
{
    const uint8_t *code_of = alignment->strand->model->code_of;
    memset(surplus, 0, (ABELRUN_LETTERS + 1) * sizeof *surplus);
    for (size_t i = 0; i < alignment->motif.period; i++)
        surplus[code_of[alignment->motif.columns[i]]]--;
    /* An outside position stands for whichever letter is lacking. */
    surplus[code_of[OUTSIDE]] = -NO_DIVISION;
}

bool abelrun_divider_start(struct divider *divider, const struct strand *strand, struct motif block,
                           struct span limits)
{
    divider->mask = SIZE_MAX >> __builtin_clzl(block.period + 1);
    if (!ARRAY_RESERVE(&divider->fewest, divider->mask + 1) ||
        !ARRAY_RESERVE(&divider->extra, (size_t)span_length(limits) + 1))
        return false;
    divider->traced = (struct alignment){strand, block, limits, -limits.from};
    divider->length = divider->excess = *divider->fewest.items = 0;
    lack_block(divider->surplus, &divider->traced);
    return true;
}

int32_t abelrun_divider_advance(struct divider *divider)
{
    const struct alignment *traced = &divider->traced;
    const ptrdiff_t period = traced->motif.period, length = ++divider->length;
    const uint8_t *newest = traced->strand->letters + traced->span.from + length - 1,
                  *code_of = traced->strand->model->code_of;
    const size_t mask = divider->mask, before = (size_t)(length - period);
    int32_t *surplus = divider->surplus, *fewest = divider->fewest.items, best = NO_DIVISION;
    int32_t longer = divider->excess += ++surplus[code_of[*newest]] > 0, shorter = longer;
    if (length > period)
        divider->excess -= surplus[code_of[newest[-period]]]-- > 0;
    if (length >= period) {
        best = fewest[before & mask] + divider->excess;
        shorter = divider->excess - (surplus[code_of[newest[1 - period]]] > 0);
    }
    /* A block with a letter too many or too few has an indel, whatever its counts. */
    longer = length > period ? fewest[(before - 1) & mask] + GREATER(longer, 1) : NO_DIVISION;
    shorter = length >= period - 1 ? fewest[(before + 1) & mask] + shorter + 1 : NO_DIVISION;
    divider->extra.items[length] =
        (int8_t)((LESSER(longer, shorter) < best) * (2 * (longer <= shorter) - 1));
    return fewest[(size_t)length & mask] =
               LESSER(LESSER(best, NO_DIVISION), LESSER(longer, shorter));
}

/* From the last on. An indel comes after the first letter, so that its block is not in question. */
static bool add_edits(struct divider *divider, struct span block)
{
    const struct strand *strand = divider->traced.strand;
    const ptrdiff_t extra = span_length(block) - divider->traced.motif.period;
    int32_t surplus[ABELRUN_LETTERS + 1];
    lack_block(surplus, &divider->traced);
    const uint8_t *code_of = strand->model->code_of;
    /* The insertion stands for one of the letters that are too many. */
    bool has_memory = true,
         spares_one = extra > 0 && ++surplus[code_of[strand->letters[block.from + 1]]] <= 0;
    for (ptrdiff_t at = block.to - 1; at >= block.from; at--) {
        const bool is_inserted = extra > 0 && at == block.from + 1,
                   is_too_many = !is_inserted && ++surplus[code_of[strand->letters[at]]] > 0;
        if (extra < 0 && at == block.from)
            has_memory &= ARRAY_PUSH(&divider->edits, gap_edit(at + 1, 1));
        if (is_inserted || (is_too_many && !spares_one))
            has_memory &= ARRAY_PUSH(&divider->edits, letter_edit(at, is_inserted));
        spares_one &= !is_too_many;
    }
    return has_memory;
}

bool abelrun_divider_finish(struct divider *divider, ptrdiff_t length)
{
    const ptrdiff_t first = divider->traced.span.from;
    divider->edits.count = 0;
    for (ptrdiff_t end = length, size; end > 0; end -= size) {
        size = (ptrdiff_t)divider->traced.motif.period + divider->extra.items[end];
        if (!add_edits(divider, (struct span){first + end - size, first + end}))
            return false;
    }
    ARRAY_REVERSE(struct edit, divider->edits.items, divider->edits.count);
    return alignment_end(&divider->traced, first + length, &divider->edits);
}

void abelrun_divider_free(struct divider *divider)
{
    free(divider->edits.items);
    free(divider->fewest.items);
    free(divider->extra.items);
}
