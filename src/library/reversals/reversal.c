#include "library/reversals/reversal.h"

int64_t abelrun_copy_cost(const struct model *model, const struct reversal *reversal,
                          const struct copy *copy, uint8_t *level)
{
    struct charge charge = {0};
    for (size_t i = 0; i < copy->edit_count;)
        if (reversal->count == 2)
            i = (size_t)(add_charge(model, copy->edits + i, copy->edits + copy->edit_count,
                                    &charge) -
                         copy->edits);
        else
            charge.edits += edit_weight(copy->edits[i++]);
    const int64_t letters = span_length(copy->span), edits = charge.edits,
                  cost = least_cost(model, letters, edits);
    for (*level = 0; section_cost(&model->levels[*level], letters, edits) > cost;)
        ++*level;
    return cost + charge.bits;
}

void abelrun_flip_edits(struct copy *copy)
{
    ARRAY_REVERSE(struct edit, copy->edits, copy->edit_count);
    for (size_t i = 0; i < copy->edit_count; i++)
        copy->edits[i].place = (int32_t)(2 * span_length(copy->span)) - copy->edits[i].place;
}

bool abelrun_score_reversal(struct scene *scene, struct reversal *reversal)
{
    struct price_sums *prices = &scene->prices;
    const struct copy *first = reversal->copies, *last = first + reversal->count - 1;
    int64_t doubled = 0; /* the price of the unit */
    reversal->score = 0;
    for (const struct copy *copy = first, *priced = first; copy <= last; copy++) {
        if (copy == priced) {
            priced = near_copies_end(reversal, copy);
            if (!note_memory(
                    &scene->is_out_of_memory,
                    abelrun_price_sums_set(prices, scene->strand,
                                           (struct span){copy->span.from, priced[-1].span.to})))
                return false;
        }
        uint8_t level;
        const int64_t price = price_of_span(prices, copy->span);
        doubled += copy == first || copy == last ? price : 0;
        reversal->score += price - abelrun_copy_cost(scene->strand->model, reversal, copy, &level);
        if (copy > first)
            reversal->score -=
                REVERSAL.copy_bits * BIT +
                spacer_price(scene->strand->model, copy->span.from - copy[-1].span.to);
    }
    reversal->score -= doubled / 2;
    return true;
}

struct motif abelrun_turned_motif(struct scene *scene, struct motif motif)
{
    if (scene->turned == other_strand(scene->strand))
        return reversed_motif(motif);
    uint8_t *columns = arena_copy(&scene->arena, motif.columns, motif.period);
    if (!note_memory(&scene->is_out_of_memory, columns))
        return (struct motif){0};
    ARRAY_REVERSE(uint8_t, columns, motif.period);
    motif = abelrun_whole_motif(&scene->arena, scene->strand->model, columns, motif.period);
    note_memory(&scene->is_out_of_memory, motif.period);
    return motif;
}

bool abelrun_join_copies(struct scene *scene, const struct reversal *reversal,
                         struct strand *strand, struct alignment *alignment)
{
    size_t length = 0, count = 0;
    for (size_t i = 0; i < reversal->count; i++) {
        length += (size_t)span_length(reversal->copies[i].span);
        count += reversal->copies[i].edit_count;
    }
    uint8_t *letters = arena_take(&scene->arena, padded_size(length));
    edit_list edits = {arena_take(&scene->arena, count * sizeof(struct edit))};
    if (!note_memory(&scene->is_out_of_memory, letters && edits.items))
        return false;
    letters = (uint8_t *)memset(letters, OUTSIDE, padded_size(length)) + PADDING;
    *strand = (struct strand){scene->strand->model, letters};
    for (const struct copy *copy = reversal->copies; copy < reversal->copies + reversal->count;
         copy++) {
        const ptrdiff_t size = span_length(copy->span);
        uint8_t *own = memcpy(letters + strand->length, scene->strand->letters + copy->span.from,
                              (size_t)size);
        if (copy->is_turned)
            ARRAY_REVERSE(uint8_t, own, (size_t)size);
        for (ptrdiff_t i = 0; copy->is_turned && scene->kind == ABELRUN_KIND_INVERTED && i < size;
             i++)
            own[i] = complement_of_set(own[i]);
        for (size_t i = 0; i < copy->edit_count; i++)
            append_edit(&edits, (struct edit){copy->edits[i].place + 2 * (int32_t)strand->length,
                                              copy->edits[i].shift});
        strand->length += span_length(copy->span);
    }
    *alignment = (struct alignment){strand, reversal->motif, {0, strand->length},
                                    0,      edits.items,     edits.count};
    return true;
}
