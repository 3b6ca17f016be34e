/* An array has seeds everywhere, at every multiple of its unit and at many lags near it. A new
 * motif can only save those edits of the candidate at hand that recur at its lag. So most seeds are
 * dismissed by a look at that candidate's edits, without any alignment. */
#include "library/loci/propose/screen.h"

#include "library/loci/propose/rules.h"

ALWAYS_INLINE int64_t edits_in_copies(const struct competitor *competitor, struct repeat repeat)
{
    struct span earlier = {repeat.span.from - repeat.lag, repeat.span.to - repeat.lag};
    return edits_in(competitor, repeat.strand, repeat.span) +
           edits_in(competitor, repeat.strand, earlier);
}

/* How many edits a motif must spare its competitor over so many letters, to be of any use. It can
 * take that one's place and give up the rest of it, or be a locus of its own beside it or in it. */
static int64_t edits_to_spare(const struct competitor *competitor, const struct model *model,
                              uint32_t period, ptrdiff_t letters)
{
    int64_t motif = period * model->uniform_bits, locus = TUNING.locus_bits * BIT;
    if (competitor->is_satellite)
        return (motif + model->levels[SATELLITE].section) / model->levels[SATELLITE].edit;
    int64_t given_up = (span_length(competitor->span) - letters) * model->uniform_bits / 2;
    return LESSER(motif - competitor->period * model->uniform_bits + given_up,
                  motif + locus + LESSER(given_up, locus)) /
           model->levels[0].edit;
}

bool abelrun_beats(const struct competitor *competitor, const struct strand *strand,
                   struct span span, uint32_t period, int64_t edits)
{
    return !covers(competitor, strand, span) ||
           edits_in(competitor, strand, span) - edits >=
               GREATER(period >= competitor->period,
                       edits_to_spare(competitor, strand->model, period, span_length(span)));
}

/* Lengthens a repeat rightwards while few letters differ. Returns how many do. */
static int64_t lengthen(struct repeat *repeat, ptrdiff_t limit)
{
    int64_t mismatches = 0;
    for (; repeat->span.to + BAND <= limit; repeat->span.to += BAND) {
        const uint8_t *letters = repeat->strand->letters + repeat->span.to;
        int more = (int)byte_total(
            (sixteen_bytes)(sixteen_at(letters) != sixteen_at(letters - repeat->lag)) & 1);
        if (TUNING.lost_share * more > BAND)
            break;
        mismatches += more;
    }
    return mismatches;
}

/* Each of the competitor's edits makes a mismatch at the lag, unless it recurs there. The
 * comparison ends at the first indel, so it sees only some of them. */
static bool edits_recur(const struct competitor *competitor, struct repeat repeat)
{
    int64_t spared = edits_to_spare(competitor, repeat.strand->model, repeat.lag,
                                    span_length(repeat.span) + 2 * (repeat.lag + BAND));
    int64_t least =
        2 * GREATER(TUNING.shared_edits, LESSER((int64_t)(TUNING.seen_share * (double)spared),
                                                TUNING.array_shared_edits));
    if (edits_in_copies(competitor, repeat) >= least + span_length(repeat.span) / BAND)
        return true;
    int64_t mismatches = 0;
    for (int side = 0; side < 2; side++) {
        mismatches += lengthen(&repeat, LESSER(span_on(repeat.strand, competitor->span).to,
                                               repeat.span.to + least * BAND));
        repeat = reversed_repeat(repeat);
    }
    return edits_in_copies(competitor, repeat) - mismatches >= least;
}

/* Both copies of an edit that recurs lie in the repeat. In a long array one edit recurs here and
 * there by chance. */
bool abelrun_is_explained(const struct competitors *all, const struct repeat *asked)
{
    const struct repeat repeat = *asked;
    FOR_EACH_COMPETITOR (each, all, repeat.strand, repeat.span.from)
        if (competes(each, repeat.strand, both_copies(repeat), repeat.lag) &&
            (repeat.lag >= each->least_multiple ||
             edits_in_copies(each, repeat) <
                 2 * (span_length(each->span) > TUNING.sample_letters ? TUNING.shared_edits : 1)))
            return true;
    return false;
}

bool abelrun_is_promising(const struct competitors *all, const struct repeat *asked,
                          const struct competitor **competitor)
{
    const struct repeat repeat = *asked;
    const struct strand *strand = repeat.strand;
    const struct span around = span_widened(both_copies(repeat), repeat.lag / 2);
    if (abelrun_is_explained(all, asked))
        return false;
    *competitor =
        abelrun_best_competitor(all, strand, both_copies(repeat), repeat.lag, repeat.lag / 2);
    return !*competitor ||
           (edits_recur(*competitor, repeat) &&
            !abelrun_is_unit_of(*competitor, strand, shared_with(*competitor, strand, around),
                                repeat.lag, 0, 0));
}
