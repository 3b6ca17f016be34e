/* A candidate begins with one copy, taken from the letters at a seed, as its motif. That is aligned
 * outwards, the copies vote on a better motif, and so on until the motif stands. */
#include "library/loci/tandem.h"

#include "library/loci/extension.h"
#include "library/loci/rivals.h"

static bool is_wanted_or_free(const struct candidates *all, const struct candidate *candidate)
{
    return candidate->kinship.wanted || !all->wanted->motifs.count;
}

/* A second copy that lacks a few letters may still be worth completing. */
static ptrdiff_t missing_letters(const struct extension *extension)
{
    return GREATER(0, 2 * (ptrdiff_t)extension->motif->period - span_length(extension->best));
}

static bool has_two_copies(const struct extension *extension)
{
    return missing_letters(extension) <= (ptrdiff_t)extension->motif->period / TUNING.completion;
}

/* Is the motif there already, over about all of these letters? Their profiles give the rotation. */
static bool is_known(const struct candidates *all, const struct extension *extension)
{
    const struct motif *motif = extension->motif;
    struct span best = extension->best, core = span_widened(best, -span_length(best) / 32);
    ptrdiff_t at = GREATER(core.from, LESSER(extension->anchor.position, core.to));
    int32_t diagonal = span_holds(extension->exact, (struct span){at, at})
                           ? extension->anchor.diagonal
                           : all->profile.diagonals[at];
    FOR_EACH_CANDIDATE_NEAR (each, all, at) {
        if (each->kind != TANDEM || each->period != motif->period || !span_holds(each->span, core))
            continue;
        uint32_t shift = column_of(*points_from(all, each, at).diagonals - diagonal, motif->period);
        const uint8_t *columns = columns_of(all, each);
        if (!memcmp(columns + shift, motif->forwards, motif->period - shift) &&
            !memcmp(columns, motif->forwards + motif->period - shift, shift))
            return true;
    }
    return false;
}

static struct candidate *add_extended(struct candidates *all, struct candidate like,
                                      const struct extension *extension)
{
    like.span =
        span_shared(span_widened(extension->best, missing_letters(extension)), extension->explored);
    like.anchor = extension->anchor.position;
    abelrun_complete_profile(all, extension);
    return abelrun_candidates_add(all, &like, extension->motif->forwards);
}

static struct price lenient_price(const struct candidates *all, int64_t letter_bits)
{
    struct price price = all->window.model->levels[LENIENT];
    price.letter += letter_bits;
    return price;
}

struct candidate *abelrun_realign(struct candidates *all, struct candidate like,
                                  const uint8_t *columns, struct anchor anchor, struct span limits,
                                  bool is_long_array)
{
    if (!has_room(all, abelrun_motif_set(&all->motif, all->window.model, columns, like.period)))
        return NULL;
    struct extension extension = {&all->motif, anchor, limits, lenient_price(all, like.letter_bits),
                                  .is_long_array = is_long_array};
    abelrun_extend(all, &extension);
    return add_extended(all, like, &extension);
}

/* About the most that the extension can score. A copy that stands in for the motif has edits of its
 * own, so against a consensus nearly half of them would go. */
static int64_t best_hope(struct candidates *all, const struct extension *extension, bool is_raw)
{
    const struct model *model = all->window.model;
    struct span best = extension->best;
    ptrdiff_t period = extension->motif->period, length = span_length(best),
              copy = LESSER(period, length);
    int64_t total = abelrun_window_total(&all->window, best), edits = new_edits(all, best);
    int64_t motif = abelrun_window_total(&all->window, (struct span){best.from, best.from + copy}) +
                    abelrun_window_total(&all->window, (struct span){best.to - copy, best.to});
    if (is_raw && length > 2 * period)
        edits = edits * length / (length - period) * TUNING.lasting_percent / 100;
    int64_t cost = LESSER(least_cost(model, length, edits),
                          (length - span_length(extension->exact)) * model->levels[LENIENT].letter +
                              edits * model->levels[LENIENT].edit);
    return total - motif / 2 - surcharge((uint32_t)period) - cost;
}

/* A motif that was asked for is known, so a long one need not be spelt out. */
static uint32_t paid_columns(uint32_t period, const struct wanted_motif *wanted)
{
    return wanted ? LESSER(period, (uint32_t)TUNING.short_motif) : period;
}

/* With wanted motifs, a long motif counts only as their kin, and a short one also as their rival.
 */
static void judge_kinship(struct candidates *all, struct candidate *candidate,
                          const struct motif *motif)
{
    int64_t letter_bits = bits_in(all, candidate, candidate->span) / span_length(candidate->span);
    has_room(all, abelrun_wanted_kin(all->wanted, all->window.model, motif, letter_bits,
                                     &all->consensus.traceback, &candidate->kinship));
    if (!is_wanted_or_free(all, candidate) && (motif->period > (uint32_t)TUNING.short_motif ||
                                               abelrun_wanted_includes(all->wanted, motif)))
        candidate->verdict = ABELRUN_VERDICT_UNWANTED;
}

/* Makes a candidate of the motif at hand, aligned as far as it goes. Returns it if it is new. */
static const struct candidate *keep(struct candidates *all, struct extension extension,
                                    struct span room)
{
    if (is_known(all, &extension))
        return NULL;
    if (extension.rival && span_holds(extension.rival->span, extension.own) && !extension.is_cut &&
        edits_in(all, extension.rival, extension.own) - new_edits(all, extension.own) <
            abelrun_edits_to_spare(all, extension.rival, extension.motif->period, extension.own))
        return NULL;
    if ((extension.is_cut && span_length(extension.limits) < span_length(room)) ||
        extension.price.edit != lenient_price(all, 0).edit) {
        extension.limits = room;
        extension.price = lenient_price(all, 0);
        abelrun_extend(all, &extension);
    }
    uint32_t period = extension.motif->period;
    int64_t hope = has_two_copies(&extension) ? best_hope(all, &extension, false) : 0;
    if (hope < TUNING.locus_bits * BIT)
        return NULL;
    struct candidate *added = add_extended(
        all,
        (struct candidate){TANDEM, period, .fixed_bits = surcharge(period), .paid_columns = period},
        &extension);
    /* An exact repeat can score no more than that, but for the error of the estimate. */
    if (added)
        added->is_faint =
            all->window.model->settings->alphabet.is_dna &&
            (uint64_t)(hope + hope / 16) * 10 / BIT < all->window.model->settings->min_score_tenths;
    if (added && all->wanted->motifs.count)
        judge_kinship(all, added, extension.motif);
    return added;
}

/* The letters that vote on a motif. */
static struct span sample_around(ptrdiff_t position, uint32_t period, struct span room)
{
    ptrdiff_t reach = GREATER(TUNING.sample_letters, TUNING.sample_copies * (ptrdiff_t)period) / 2;
    return span_shared(room, (struct span){position - reach, position + reach});
}

/* A motif with a wrong column has an edit in nearly every copy but its own. To change one takes
 * half of them, and those of the exact part have none. */
static bool may_change(const struct candidates *all, const struct extension *extension)
{
    struct span own = extension->own;
    const int32_t *diagonals = all->profile.diagonals;
    ptrdiff_t period = extension->motif->period, copies = span_length(own) / period;
    int64_t edits = new_edits(all, own);
    bool has_indel = diagonals[own.from] != diagonals[own.to];
    /* Between two copies a substitution is a tie, which leaves the column as it is. */
    if (!has_indel && span_length(own) < 2 * period + period / 4)
        return false;
    return edits >= 2 - has_indel && edits >= copies - 1 - has_indel &&
           2 * (span_length(extension->exact) / period) <= copies + 1;
}

/* One round of votes. True if it gave a new motif, which is then at hand. */
static bool revise(struct candidates *all, struct extension *extension, struct span room)
{
    struct consensus *consensus = &all->consensus;
    int32_t diagonal = all->profile.diagonals[extension->own.from];
    if (!may_change(all, extension))
        return false;
    all->steps += (uint64_t)span_length(extension->own);
    if (!has_room(all, abelrun_consensus(consensus, &all->window, &all->motif, extension->own,
                                         diagonal)) ||
        !consensus->has_changed ||
        consensus->columns.count > 2 * all->window.model->longest_period ||
        !has_room(all, abelrun_motif_set(&all->motif, all->window.model, consensus->columns.items,
                                         consensus->columns.count)))
        return false;
    extension->anchor = consensus->anchor;
    extension->limits = sample_around(consensus->anchor.position, all->motif.period, room);
    return true;
}

/* A seed's lag may be a multiple of the unit. Returns the lag at which the motif at hand is most
 * like itself, if it is at any; and the column from which to take that many. */
static uint32_t inner_lag(const struct candidates *all, uint32_t *column)
{
    const struct motif *motif = &all->motif;
    struct best_shift best = {0};
    size_t lags = LESSER((motif->period + lag_slack(motif->period)) / 2, (size_t)TUNING.jump_reach);
    for (uint32_t from = 0; from + lags < motif->period && lags;
         from += GREATER(BAND, motif->period / 8)) {
        struct best_shift shift = all->window.model->settings->kernels->find_best_shift(
            motif->forwards + from, motif->forwards + from + 1, lags,
            (unsigned)TUNING.probe_matches);
        *column = shift.matches > best.matches ? from : *column;
        best = shift.matches > best.matches ? shift : best;
    }
    return best.matches ? (uint32_t)best.shift + 1 : 0;
}

/* Goes from the motif at hand to its consensus. Returns the last candidate that it added. */
static const struct candidate *refine(struct candidates *all, struct extension *extension,
                                      struct span room, bool is_copied_exactly)
{
    const struct model *model = all->window.model;
    size_t rival = extension->rival ? (size_t)(extension->rival - all->list.items) : 0;
    double least_rate = 1;
    ptrdiff_t longest = 0;
    for (int round = 0;; round++) {
        abelrun_extend(all, extension);
        if (!has_two_copies(extension))
            return NULL;
        if (round == 0 && may_change(all, extension) &&
            best_hope(all, extension, true) < TUNING.locus_bits * BIT)
            return NULL;
        if (round == 0 && is_copied_exactly) {
            struct extension own = *extension;
            bool has_edits = may_change(all, extension);
            const struct candidate *added = keep(all, own, room);
            extension->rival = extension->rival ? &all->list.items[rival] : NULL;
            if (!has_edits)
                return added;
            if (own.is_cut)
                abelrun_extend(all, extension);
        }
        /* Votes that are close can go back and forth, so they end when they bring no gain. */
        double rate = (double)new_edits(all, extension->own) /
                      (double)GREATER(1, span_length(extension->own));
        bool has_stalled = rate >= least_rate && span_length(extension->own) <= longest;
        least_rate = fmin(least_rate, rate);
        longest = GREATER(longest, span_length(extension->own));
        if (round == TUNING.rounds || has_stalled || !revise(all, extension, room))
            break;
        if (all->motif.period <= BAND || round > 0)
            extension->price = lenient_price(all, 0);
    }
    return all->motif.period <= model->longest_period && !all->is_out_of_memory
               ? keep(all, *extension, room)
               : NULL;
}

void abelrun_try_lag(struct candidates *all, struct span match, uint32_t lag,
                     const struct candidate *rival, bool has_company)
{
    const struct model *model = all->window.model;
    ptrdiff_t middle = (match.from + match.to) / 2;
    struct span room = abelrun_window_room(&all->window, middle);
    struct extension extension = {&all->motif, {middle, (int32_t)-middle}, .rival = rival};
    if (match.from - lag < room.from ||
        !has_room(all,
                  abelrun_motif_set(&all->motif, model, all->window.letters + middle - lag, lag)))
        return;

    all->steps += lag / 2;
    bool is_copied_exactly = span_length(match) >= 2 * (ptrdiff_t)all->motif.period;
    for (;;) {
        extension.limits = sample_around(extension.anchor.position, lag, room);
        extension.price =
            lag > BAND && has_company && !is_copied_exactly ? model->rough : lenient_price(all, 0);
        const struct candidate *added = refine(all, &extension, room, is_copied_exactly);
        struct candidate attempt = {ATTEMPT, lag, extension.own};
        if (!added || !are_like_lags(added->period, lag)) {
            size_t index = added ? (size_t)(added - all->list.items) : 0;
            abelrun_candidates_add(all, &attempt, NULL);
            added = added ? &all->list.items[index] : NULL;
        }
        uint32_t column = 0;
        if (!added || added->period <= BAND_CENTRE || all->is_out_of_memory ||
            !(lag = inner_lag(all, &column)))
            return;

        /* The shorter motif is anchored where the longer one has that column. */
        ptrdiff_t at = added->anchor +
                       column_of(column - added->anchor - extension.anchor.diagonal, added->period);
        at -= at + lag > added->span.to ? added->period : 0;
        at = GREATER(at, added->span.from);
        struct span unit =
            span_shared((struct span){at + lag, at + 2 * (ptrdiff_t)lag}, added->span);
        if (span_length(unit) <= 0 || !abelrun_is_promising(all, unit, lag, &extension.rival) ||
            extension.rival ||
            !has_room(all,
                      abelrun_motif_set(&all->motif, model, columns_of(all, added) + column, lag)))
            return;
        extension.anchor = (struct anchor){at, (int32_t)-at};
        is_copied_exactly = false;
    }
}

void abelrun_try_wanted(struct candidates *all, const struct wanted_motif *wanted,
                        struct span match, int32_t diagonal)
{
    ptrdiff_t middle = (match.from + match.to) / 2;
    uint32_t period = wanted->motif.period;
    FOR_EACH_CANDIDATE_NEAR (each, all, middle)
        if (each->kinship.wanted && each->period == period && span_holds(each->span, match) &&
            (each->kinship.wanted == wanted || edits_in(all, each, match) == 0))
            return;
    struct anchor anchor = {middle, diagonal};
    struct span room = abelrun_window_room(&all->window, middle);
    struct extension extension = {&wanted->motif, anchor, room,
                                  lenient_price(all, wanted->letter_bits)};
    abelrun_extend(all, &extension);
    struct candidate like = {TANDEM, period, .letter_bits = wanted->letter_bits,
                             .paid_columns = paid_columns(period, wanted), .kinship = {wanted, 0}};
    if (!has_two_copies(&extension) || !add_extended(all, like, &extension))
        return;
    /* The copies of a long motif may vote for a relative of it. */
    if (period > (uint32_t)TUNING.short_motif && !wanted->letter_bits &&
        has_room(all, abelrun_motif_set(&all->motif, all->window.model, wanted->motif.forwards,
                                        period))) {
        extension = (struct extension){&all->motif, anchor, sample_around(middle, period, room),
                                       lenient_price(all, 0)};
        refine(all, &extension, room, false);
    }
}
