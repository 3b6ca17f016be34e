/* The best part of the path from a seed gives the arms of a pair. */
#include "library/reversals/pairs.h"

/* The part of the right arm's path that scores most at one level, with a spacer that is allowed. */
static struct span best_part(const struct scene *scene, const struct price_sums *left_prices,
                             const struct alignment *path, const struct price *price, int64_t *best)
{
    const struct price_sums *prices = &scene->prices;
    const int64_t exact_letter = scene->strand->model->levels->letter;
    struct span part = {0};
    struct {
        ptrdiff_t right, left;
        int64_t total;
    } start = {.total = -IMPOSSIBLE};
    ptrdiff_t from = path->span.from, diagonal = path->diagonal;
    struct charge charge = {0};
    for (const struct edit *edit = path->edits, *end = edit + path->edit_count;;) {
        ptrdiff_t to = edit < end ? edit_from(*edit) : path->span.to;
        const ptrdiff_t sum = opposite(scene->strand, 0, diagonal);
        /* The arms may not cross, or leave the letters that have prices. */
        from = GREATER(from, innermost(scene, sum));
        to = LESSER(to, sum - left_prices->span.from);
        for (int is_end = 0; is_end < 2 && from < to; is_end++) {
            const ptrdiff_t right =
                                is_end ? LESSER(to, sum - start.left + scene->longest_unit) : from,
                            left = sum - right;
            if (right < from)
                break;
            const int64_t total =
                (price_before(prices, right) - price_before(left_prices, left)) / 2 -
                right * price->letter + left * exact_letter - charge.edits * price->edit -
                charge.bits;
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
        if (edit == end)
            return part;
        for (const struct edit *next = add_charge(scene->strand->model, edit, end, &charge);
             edit < next; edit++) {
            from = edit_to(*edit);
            diagonal += edit->shift;
        }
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

struct reversal abelrun_find_pair(struct scene *scene, struct arm_search *search, struct span seed,
                                  ptrdiff_t word_length, struct span *tried)
{
    const struct strand *strand = scene->strand;
    const struct model *model = strand->model;
    struct alignment path;
    if (!abelrun_grow_arms(search, scene, seed, word_length, tried, &path))
        return (struct reversal){0};
    const struct span left = {
        GREATER(scene->limits.from, opposite(strand, path.span.to, abelrun_last_diagonal(&path))),
        LESSER(path.span.to, opposite(strand, path.span.from, path.diagonal))};
    if (span_length(left) <= 0 ||
        !note_memory(&scene->is_out_of_memory,
                     abelrun_price_sums_set(&search->left_prices, strand, left) &&
                         abelrun_price_sums_set(&scene->prices, strand, path.span)))
        return (struct reversal){0};
    struct span best = {0};
    int64_t most = 0;
    for (size_t level = 0; level < (path.edit_count ? SATELLITE : 1); level++) {
        const struct span part =
            best_part(scene, &search->left_prices, &path, &model->levels[level], &most);
        best = span_length(part) ? part : best;
    }
    return span_length(best) ? pair_of(scene, abelrun_alignment_part(&path, best))
                             : (struct reversal){0};
}
