/* An array has seeds everywhere, at every multiple of its unit and at many lags near it. A new
 * motif can only save those edits of the candidate at hand that recur at its lag. So most seeds are
 * dismissed by a look at that candidate's profile, without any alignment. */
#include "library/loci/rivals.h"

#include "library/kernels/baseline.h"

/* Does `shorter` explain these letters so well that a motif of this period would be its repeat? */
static bool is_unit_of(const struct candidates *all, const struct candidate *shorter,
                       uint32_t period, struct span span, int64_t cost)
{
    struct span shared = span_shared(span, shorter->span);
    ptrdiff_t length = span_length(shared);
    if (!is_much_shorter(shorter->period, period) || 10 * length < 9 * span_length(span))
        return false;
    ptrdiff_t sample = LESSER(length, 2 * (ptrdiff_t)period);
    struct tract tract =
        abelrun_best_tract(&all->window, (struct span){shared.from, shared.from + sample});
    double plain = fmin((double)bits_in(all, shorter, shared) / (double)length,
                        (double)tract.cost / (double)sample);
    double saved = plain - (double)cost_in(all, shorter, shared) / (double)length;
    double enough = fmax(TUNING.unit_share * plain,
                         (double)(TUNING.unit_bits * BIT) / (period - shorter->period));
    return saved > 0 &&
           saved >= fmin(enough,
                         TUNING.unit_parity * (plain - (double)cost / (double)span_length(span)));
}

void abelrun_bar_higher_orders(struct candidates *all)
{
    for (struct candidate *longer = all->list.items; longer < all->list.items + all->list.count;
         longer++) {
        if (longer->kind != TANDEM || longer->verdict || longer->kinship.wanted ||
            longer->is_carried || longer->period == 1)
            continue;
        int64_t cost = cost_in(all, longer, longer->span);
        FOR_EACH_CANDIDATE_NEAR (shorter, all, (longer->span.from + longer->span.to) / 2)
            if (shorter->kind == TANDEM &&
                is_unit_of(all, shorter, longer->period, longer->span, cost))
                longer->verdict = ABELRUN_VERDICT_HIGHER_ORDER;
    }
}

/* Of both copies of a match. */
static int64_t edits_in_copies(const struct candidates *all, const struct candidate *candidate,
                               struct span match, uint32_t lag)
{
    return edits_in(all, candidate, match) +
           edits_in(all, candidate, (struct span){match.from - lag, match.to - lag});
}

/* Such a candidate is best at the level of long arrays, so whatever interrupts it costs that fee.
 */
static bool is_noisy_array(const struct candidates *all, const struct candidate *candidate)
{
    const struct price *levels = all->window.model->levels;
    int64_t length = span_length(candidate->span),
            edits = edits_in(all, candidate, candidate->span);
    return least_cost(all->window.model, length, edits) == length * levels[LONG_ARRAY].letter +
                                                               edits * levels[LONG_ARRAY].edit +
                                                               levels[LONG_ARRAY].section;
}

int64_t abelrun_edits_to_spare(const struct candidates *all, const struct candidate *rival,
                               uint32_t period, struct span span)
{
    const struct model *model = all->window.model;
    int64_t motif = period * model->uniform_bits, edit = model->levels[0].edit;
    if (is_noisy_array(all, rival))
        return (motif + model->levels[LONG_ARRAY].section) / model->levels[LONG_ARRAY].edit;
    int64_t given_up = (span_length(rival->span) - span_length(span)) * model->uniform_bits / 2;
    return LESSER(motif - rival->period * model->uniform_bits + given_up,
                  motif + TUNING.locus_bits * BIT + LESSER(given_up / 4, TUNING.locus_bits * BIT)) /
           edit;
}

/* Each of the candidate's edits makes a mismatch at the lag, unless it recurs there. The comparison
 * ends at the first indel, so it sees only some of them. */
static bool edits_recur(const struct candidates *all, const struct candidate *candidate,
                        struct span match, uint32_t lag)
{
    const uint8_t *letters = all->window.letters;
    int64_t spared = abelrun_edits_to_spare(all, candidate, lag, span_widened(match, lag + BAND));
    int64_t least =
        2 * GREATER(TUNING.shared_edits, LESSER(3 * spared / 4, TUNING.array_shared_edits));
    int64_t edits = edits_in_copies(all, candidate, match, lag);
    if (edits >= least + span_length(match) / BAND)
        return true;
    int64_t mismatches = 0;
    struct span room = span_shared((struct span){candidate->span.from + lag, candidate->span.to},
                                   span_widened(match, least * BAND));
    for (int direction = BACKWARDS; direction <= FORWARDS; direction += 2) {
        for (ptrdiff_t *end = direction == FORWARDS ? &match.to : &match.from;;
             *end += direction * BAND) {
            ptrdiff_t first = *end - (direction == BACKWARDS) * BAND;
            if (!span_holds(room, (struct span){first, first + BAND}))
                break;
            int more = BAND - (int)byte_total((sixteen_bytes)(sixteen_at(letters + first) ==
                                                              sixteen_at(letters + first - lag)) &
                                              1);
            if (3 * more > BAND)
                break;
            mismatches += more;
        }
    }
    edits = edits_in_copies(all, candidate, match, lag);
    return edits - mismatches >= GREATER(least, edits / 3);
}

/* A much shorter motif may be the unit of a longer one, and must be aligned all along to show it.
 * But a carried locus has its period for good. */
static bool may_be_rival(const struct candidates *all, const struct candidate *candidate,
                         uint32_t lag)
{
    return candidate->kind == TANDEM && candidate->verdict == ABELRUN_VERDICT_NONE &&
           (!is_much_shorter(lag, candidate->period) ||
            (candidate->is_carried && !all->window.model->settings->keep_redundant));
}

/* Finds the candidate that explains a match best. True if that, or an attempt, leaves no use in
 * trying the match. Both copies of an edit that recurs lie in the match. */
static bool find_rival(const struct candidates *all, struct span match, uint32_t lag,
                       const struct candidate **rival)
{
    struct span both = {match.from - lag, match.to};
    int64_t fewest = INT64_MAX;
    *rival = NULL;
    FOR_EACH_CANDIDATE_NEAR (each, all, match.from) {
        if (!span_holds(each->span, both))
            continue;
        if (each->kind == ATTEMPT && are_like_lags(each->period, lag) &&
            span_length(match) < 2 * (ptrdiff_t)lag)
            return true;
        int64_t edits =
            may_be_rival(all, each, lag) ? edits_in_copies(all, each, match, lag) : INT64_MAX;
        /* In a long array one edit recurs here and there by chance. */
        if (edits < (span_length(each->span) > TUNING.sample_letters ? 4 : 2))
            return true;
        *rival = edits < fewest ? each : *rival;
        fewest = LESSER(fewest, edits);
    }
    return false;
}

bool abelrun_is_explained(const struct candidates *all, struct span match, uint32_t lag)
{
    const struct candidate *rival;
    return find_rival(all, match, lag, &rival);
}

bool abelrun_is_promising(const struct candidates *all, struct span match, uint32_t lag,
                          const struct candidate **rival)
{
    struct span both = {match.from - lag, match.to};
    return !find_rival(all, match, lag, rival) &&
           (!*rival || (edits_recur(all, *rival, match, lag) &&
                        !is_unit_of(all, *rival, lag,
                                    span_shared(span_widened(both, lag / 2), (*rival)->span), 0)));
}
