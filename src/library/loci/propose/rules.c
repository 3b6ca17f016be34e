#include "library/loci/propose/rules.h"

bool abelrun_is_unit_of(const struct competitor *shorter, const struct strand *strand,
                        struct span span, uint32_t period, int64_t cost, ptrdiff_t exact)
{
    struct span shared = shared_with(shorter, strand, span);
    double length = (double)span_length(shared);
    if (!is_much_shorter(shorter->period, period) ||
        length < TUNING.unit_cover * (double)span_length(span))
        return false;
    struct span sample = span_shared(shared, span_around(span_middle(shared), period));
    const struct composition letters = composition_of(strand, sample);
    const struct letter_prices background = abelrun_background_near(strand, span_middle(sample));
    /* The background alone would credit a unit with its composition. The letters' own shares alone
     * would leave a decayed (TG)n almost nothing, and let its chance multiples through. */
    double plain =
        (double)(cost_at(&background, &letters) + composition_cost(&letters, TUNING.tract_share)) /
        (double)(2 * span_length(sample));
    double saved = plain - (double)cost_in(shorter, strand, shared) / length;
    double enough = fmax(TUNING.unit_share * plain,
                         (double)(TUNING.unit_bits * BIT) / (period - shorter->period));
    double own = fmax(plain * (double)span_length(span) - (double)cost, plain * (double)exact);
    return saved > 0 && saved >= fmin(enough, TUNING.unit_parity * own / (double)span_length(span));
}

static bool has_unit(const struct competitors *all, const struct strand *strand, struct span span,
                     uint32_t period, int64_t cost, ptrdiff_t exact)
{
    FOR_EACH_COMPETITOR (shorter, all, strand, span_middle(span))
        if (shorter->kind == TANDEM &&
            abelrun_is_unit_of(shorter, strand, span, period, cost, exact))
            return true;
    return false;
}

static ptrdiff_t longest_run(const struct alignment *alignment)
{
    ptrdiff_t from = alignment->span.from, longest = 0;
    FOR_EACH_EDIT (edit, alignment) {
        longest = GREATER(longest, edit_from(*edit) - from);
        from = edit_to(*edit);
    }
    return GREATER(longest, alignment->span.to - from);
}

/* The array of a unit may be in several pieces. So a long span is judged by most of a few samples.
 */
static bool is_higher_order(const struct competitors *all, const struct alignment *path)
{
    const struct strand *strand = path->strand;
    const struct span span = path->span;
    const uint32_t period = path->motif.period;
    const ptrdiff_t length = span_length(span), samples = TUNING.unit_samples,
                    size = GREATER(TUNING.sample_letters, 2 * (ptrdiff_t)period);
    const int64_t judged = LESSER(length, size),
                  cost = least_cost(strand->model, judged,
                                    (int64_t)path->edit_count * judged / length);
    if (length <= size)
        return has_unit(all, strand, span, period, cost, longest_run(path));
    ptrdiff_t with_unit = 0;
    for (ptrdiff_t i = 0; i < samples; i++) {
        const ptrdiff_t from = span.from + (length - size) * (2 * i + 1) / (2 * samples);
        with_unit += has_unit(all, strand, (struct span){from, from + size}, period, cost, 0);
    }
    return 2 * with_unit > samples;
}

/* Is a candidate a variant of a long array's motif, in a part of that array? Of two that reach
 * equally far, the worse one is. Only the array that goes on from the last window is never one. */
static bool is_part_of_array(const struct competitors *all, const struct candidate *candidate)
{
    const struct alignment *path = &candidate->alignment;
    const struct strand *strand = path->strand;
    const ptrdiff_t period = period_of(candidate);
    if (period <= TUNING.short_motif)
        return false;
    FOR_EACH_COMPETITOR (each, all, strand, span_middle(path->span)) {
        const struct candidate *array = &all->candidates.items[each->candidate];
        if (array == candidate || array->kind != TANDEM || array->verdict ||
            array->given.motif != candidate->given.motif ||
            span_length(each->span) <= TUNING.sample_letters ||
            !are_like_lags(each->period, (uint32_t)period) ||
            !covers(each, strand, span_widened(path->span, -period / 2)))
            continue;
        const struct span shared = shared_with(each, strand, path->span);
        const struct alignment in_array = abelrun_alignment_part(
                                   &array->alignment,
                                   span_on(array->alignment.strand, span_on(strand, shared))),
                               in_variant = abelrun_alignment_part(path, shared);
        const int64_t letters = span_length(shared), plain = letters * strand->model->uniform_bits,
                      by_array = plain -
                                 least_cost(strand->model, letters, abelrun_count_edits(&in_array)),
                      by_variant = plain - least_cost(strand->model, letters,
                                                      abelrun_count_edits(&in_variant));
        const bool is_longer = array->continues || span_length(each->span) > letters + period;
        /* A given motif pays for fewer of its columns than its relative does. */
        const int64_t dearer =
            candidate->given.motif ? motif_price(array) - motif_price(candidate) : 0;
        if (is_longer ? (double)by_array >= TUNING.variant_share * (double)by_variant
                      : by_array - dearer >= by_variant)
            return true;
    }
    return false;
}

static bool may_be_barred(const struct candidate *candidate)
{
    return candidate->kind == TANDEM && !candidate->verdict && !candidate->continues;
}

void abelrun_apply_rules(struct competitors *all)
{
    struct candidate *const first = all->candidates.items;
    for (size_t i = 0; i < all->candidates.count; i++)
        if (may_be_barred(&first[i]) && !first[i].given.motif && period_of(&first[i]) > 1 &&
            is_higher_order(all, &first[i].alignment))
            first[i].verdict = ABELRUN_VERDICT_HIGHER_ORDER;
    for (size_t i = 0; i < all->candidates.count; i++)
        if (may_be_barred(&first[i]) && is_part_of_array(all, &first[i]))
            first[i].verdict = ABELRUN_VERDICT_OUTSCORED;
}
