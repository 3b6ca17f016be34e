/* The right arm is aligned as a locus is, but its motif is all the letters, turned. A column of
 * that motif is a position in the left arm, which moves left as the right one moves right. The best
 * part of that path gives the arms. */
#include "library/reversals/pairs.h"

/* The motif has so many more columns at each end, so that the band never wraps around it. */
#define SPARE_COLUMNS ((ptrdiff_t)PADDING / 2)

/* The boundary in the left arm that goes with one in the right arm. */
static ptrdiff_t opposite(const struct strand *strand, ptrdiff_t position, ptrdiff_t diagonal)
{
    return strand->length + SPARE_COLUMNS - position - diagonal;
}

/* The part of the right arm's path that scores most at one level, with a spacer that is allowed. */
static struct span best_part(const struct scene *scene, const struct alignment *path,
                             const struct price *price, int64_t *best)
{
    const struct price_sums *prices = &scene->prices;
    const int64_t exact_letter = scene->strand->model->levels->letter;
    struct span part = {0};
    struct {
        ptrdiff_t right, left;
        int64_t total;
    } start = {.total = -IMPOSSIBLE};
    ptrdiff_t from = path->span.from, diagonal = path->diagonal;
    int64_t edits = 0;
    for (size_t i = 0;; i++) {
        ptrdiff_t to = i < path->edit_count ? edit_from(path->edits[i]) : path->span.to;
        const ptrdiff_t sum = opposite(scene->strand, 0, diagonal);
        /* The arms may not cross, or leave the letters that have prices. */
        from = GREATER(from, (sum + 1) / 2);
        to = LESSER(to, sum - prices->span.from);
        for (int is_end = 0; is_end < 2 && from < to; is_end++) {
            const ptrdiff_t right =
                                is_end ? LESSER(to, sum - start.left + scene->longest_unit) : from,
                            left = sum - right;
            if (right < from)
                break;
            const int64_t total = (price_before(prices, right) - price_before(prices, left)) / 2 -
                                  right * price->letter + left * exact_letter - edits * price->edit;
            if (is_end && total - start.total > *best && left < start.left) {
                *best = total - start.total;
                part = (struct span){start.right, right};
            } else if (!is_end && right - left <= scene->longest_spacer &&
                       total + spacer_price(scene->strand->model, right - left) < start.total) {
                start.right = right;
                start.left = left;
                start.total = total + spacer_price(scene->strand->model, right - left);
            }
        }
        if (i == path->edit_count)
            return part;
        from = edit_to(path->edits[i]);
        diagonal += path->edits[i].shift;
        edits += edit_weight(path->edits[i]);
    }
}

/* The left arm, but with the right one's letters where it has an outside position. Those are then
 * no edits of the right arm. The period is 0 if out of memory. */
static struct motif motif_of(struct scene *scene, struct span left, struct alignment *arm)
{
    const struct strand *strand = scene->strand;
    const size_t period = (size_t)span_length(left);
    uint8_t *columns = arena_copy(&scene->arena, strand->letters + left.from, period);
    if (!columns || !abelrun_alignment_copy_to(arm, strand, &scene->arena))
        return (struct motif){0};
    ptrdiff_t diagonal = arm->diagonal;
    size_t kept = 0;
    FOR_EACH_EDIT (edit, arm) {
        const ptrdiff_t column = opposite(strand, edit_to(*edit), diagonal) - left.from;
        diagonal += edit->shift;
        if (!edit->shift && columns[column] == OUTSIDE)
            columns[column] = scene->turned->letters[strand->length - edit_to(*edit)];
        else
            arm->edits[kept++] = *edit;
    }
    arm->edit_count = kept;
    return abelrun_whole_motif(&scene->arena, strand->model, columns, period);
}

static struct reversal pair_of(struct scene *scene, struct alignment arm)
{
    const struct strand *strand = scene->strand;
    const struct span left = {opposite(strand, arm.span.to, abelrun_last_diagonal(&arm)),
                              opposite(strand, arm.span.from, arm.diagonal)};
    if (!abelrun_stays_in_one_copy(&arm, span_length(left)))
        return (struct reversal){0};
    struct reversal pair = {motif_of(scene, left, &arm), NULL, 2};
    pair.copies = arena_take(&scene->arena, 2 * sizeof *pair.copies);
    if (!note_memory(&scene->is_out_of_memory, pair.motif.period && pair.copies))
        return (struct reversal){0};
    FOR_EACH_EDIT (edit, &arm)
        edit->place -= (int32_t)(2 * arm.span.from);
    pair.copies[0] = (struct copy){left, false, arm.edits};
    pair.copies[1] = (struct copy){arm.span, true, arm.edits, arm.edit_count};
    abelrun_flip_edits(&pair.copies[1]);
    return abelrun_score_reversal(scene, &pair) ? pair : (struct reversal){0};
}

struct reversal abelrun_find_pair(struct scene *scene, struct extender *extender, struct span seed,
                                  ptrdiff_t word_length, struct span *tried)
{
    const struct strand *strand = scene->strand;
    const struct model *model = strand->model;
    const ptrdiff_t sum = seed.from + seed.to, centre = (sum + 1) / 2,
                    anchor = GREATER(centre, seed.to - word_length / 2);
    const struct extension extension = {
        strand,
        {(uint32_t)(strand->length + 2 * SPARE_COLUMNS), scene->turned->letters - SPARE_COLUMNS,
         other_strand(scene->turned)->letters - SPARE_COLUMNS},
        {anchor, strand->length + SPARE_COLUMNS - sum},
        /* Insertions let the right arm pass the centre, and the end of the left one's letters. */
        {GREATER(scene->limits.from, centre - BAND),
         LESSER(LESSER(scene->limits.to, sum - scene->limits.from + BAND),
                anchor + scene->longest_unit)},
        model->levels[LENIENT],
        .earned = REVERSAL.head_start * BIT};
    struct extent extent;
    struct alignment path;
    abelrun_extend(extender, &extension, &extent);
    *tried = (struct span){sum - extent.best.to, extent.best.to};
    if (extent.background - least_cost(model, span_length(extent.best), extent.edits) <
        TUNING.locus_bits * BIT)
        return (struct reversal){0};
    /* Letters nearer the centre may pay for a shorter spacer, or be needed for one. */
    const ptrdiff_t from =
        GREATER(extension.limits.from,
                LESSER(extent.best.from, centre + scene->longest_spacer / 2) - BAND / 2);
    if (!note_memory(&scene->is_out_of_memory,
                     abelrun_trace(extender, (struct span){from, extent.best.to}, &path)))
        return (struct reversal){0};
    const ptrdiff_t first = opposite(strand, path.span.to, abelrun_last_diagonal(&path));
    if (!note_memory(
            &scene->is_out_of_memory,
            abelrun_price_sums_set(
                &scene->prices, strand,
                (struct span){GREATER(scene->limits.from, LESSER(first, from)), path.span.to})))
        return (struct reversal){0};
    struct span best = {0};
    int64_t most = 0;
    for (size_t level = 0; level < SATELLITE; level++) {
        const struct span part = best_part(scene, &path, &model->levels[level], &most);
        best = span_length(part) ? part : best;
    }
    return span_length(best) ? pair_of(scene, abelrun_alignment_part(&path, best))
                             : (struct reversal){0};
}
