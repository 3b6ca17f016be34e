/* A block that is an anagram of the vector costs only the choice among the anagrams. A candidate
 * takes its vector from a chain of equal blocks, and is divided into blocks outwards from there. */
#include "library/loci/shuffled.h"

#include "library/loci/blocks.h"
#include "library/loci/seeds.h"

/* What the rival saves on a letter that costs this much. */
static int64_t rival_saving(const struct candidates *all, const struct candidate *rival,
                            ptrdiff_t at, int64_t bits)
{
    const struct price *usual = &all->window.model->levels[USUAL];
    struct span letter = {at, at + 1};
    return rival && span_holds(rival->span, letter)
               ? bits - usual->letter - edits_in(all, rival, letter) * usual->edit
               : 0;
}

/* Leaves in the profile the fewest edits to each boundary, and in place of the diagonal the length
 * of the block before it. Returns how far from the anchor the best boundary lies, and adds to
 * `*lead` what it gains over the rival. */
ALWAYS_INLINE ptrdiff_t divide(struct candidates *all, const struct candidate *candidate,
                               const uint8_t *block, const struct candidate *rival, ptrdiff_t most,
                               enum direction direction, int64_t *lead)
{
    const struct model *model = all->window.model;
    const int64_t drop = (TUNING.locus_bits + TUNING.change_bits) * BIT + candidate->fixed_bits;
    struct divider divider;
    int32_t surplus[ABELRUN_LETTERS + 1];
    divider_start(&divider, surplus, model, block, candidate->period, all->window.letters,
                  &all->profile, candidate->anchor, direction);
    int64_t gain = 0, rival_gain = 0, best = 0, best_lead = 0;
    ptrdiff_t end = 0;
    for (ptrdiff_t last_alive = 0;
         divider.length < most && divider.length <= last_alive + divider.period;) {
        ptrdiff_t at = candidate->anchor + divider.length * direction - (direction == BACKWARDS);
        int64_t bits = estimate_of(estimate_at(&all->window, at), all->window.letters[at]);
        gain += bits - candidate->letter_bits - model->levels[0].letter;
        rival_gain += rival_saving(all, rival, at, bits);
        int64_t score = gain - divider_advance(&divider) * model->levels[USUAL].edit;
        last_alive = score >= best - drop && score - rival_gain >= best_lead - drop ? divider.length
                                                                                    : last_alive;
        best_lead = GREATER(best_lead, score - rival_gain);
        end = score > best ? divider.length : end;
        best = GREATER(best, score);
    }
    all->steps += 2 * (uint64_t)divider.length;
    *lead += best_lead;
    return end;
}

/* Keeps only the boundaries on the way to the best one, as a profile has them. */
static void walk_back(struct candidates *all, const struct candidate *candidate, ptrdiff_t end,
                      enum direction direction)
{
    int32_t *edits = all->profile.edits + candidate->anchor,
            *diagonals = all->profile.diagonals + candidate->anchor;
    int32_t offset = 0, period = (int32_t)candidate->period;
    for (ptrdiff_t at = end; at > 0; at -= diagonals[at * direction])
        offset += period;
    for (ptrdiff_t at = end; at > 0; offset -= period) {
        ptrdiff_t before = at - diagonals[at * direction];
        edits[at * direction] *= direction;
        diagonals[at * direction] = (int32_t)((offset - at) * direction);
        while (--at > before)
            edits[at * direction] = INSIDE_BLOCK;
    }
}

static int64_t anagram_bits(const struct model *model, const uint8_t *block, uint32_t period)
{
    uint32_t counts[ABELRUN_LETTERS + 1] = {0};
    double bits = 0;
    for (uint32_t i = 0; i < period; i++)
        bits += log2((i + 1.0) / ++counts[model->code_of[block[i]]]);
    return in_units(bits / period);
}

/* The choice among all vectors of the period. */
static int64_t vector_bits(const struct model *model, uint32_t period)
{
    double bits = 0;
    for (unsigned i = 1; i < model->settings->alphabet.size; i++)
        bits += log2((double)(period + i) / i);
    return in_units(bits);
}

/* Gives the candidate its span and profile, within limits. Returns what it gains over the rival. */
static int64_t divide_around(struct candidates *all, struct candidate *candidate,
                             const uint8_t *block, const struct candidate *rival,
                             struct span limits)
{
    const ptrdiff_t anchor = candidate->anchor;
    int64_t lead = 0;
    ptrdiff_t before = divide(all, candidate, block, rival, anchor - limits.from, BACKWARDS, &lead);
    ptrdiff_t after = divide(all, candidate, block, rival, limits.to - anchor, FORWARDS, &lead);
    walk_back(all, candidate, before, BACKWARDS);
    walk_back(all, candidate, after, FORWARDS);
    candidate->span = (struct span){anchor - before, anchor + after};
    return lead;
}

static struct candidate shuffled_like(const struct model *model, const uint8_t *block,
                                      uint32_t period, ptrdiff_t anchor)
{
    return (struct candidate){SHUFFLED, period, .anchor = anchor,
                              .letter_bits = anagram_bits(model, block, period),
                              .fixed_bits = vector_bits(model, period)};
}

/* A vector also fits the tandem arrays of its anagrams, which the parse will not give to it. This
 * is its span without any such array at either end. */
static struct span own_span(const struct candidates *all, const struct candidate *candidate)
{
    struct span own = candidate->span;
    const ptrdiff_t period = candidate->period, ends[] = {own.from + period, own.to - period};
    for (size_t side = 0; side < 2 && span_length(candidate->span) > 2 * period; side++)
        FOR_EACH_CANDIDATE_NEAR (each, all, ends[side]) {
            struct span shared = span_shared(each->span, candidate->span);
            if (each->kind != TANDEM ||
                !span_holds(shared, (struct span){ends[side], ends[side]}) ||
                span_holds(shared, (struct span){ends[!side], ends[!side]}) ||
                cost_in(all, each, shared) >= span_length(shared) * candidate->letter_bits)
                continue;
            own.from = side ? own.from : GREATER(own.from, shared.to);
            own.to = side ? LESSER(own.to, shared.from) : own.to;
        }
    return own;
}

/* Do the pairs of these letters explain them better than the candidate at hand does? */
static bool loses_to_pairs(const struct candidates *all, const struct candidate *candidate,
                           struct span span)
{
    const ptrdiff_t length = span_length(span);
    const int64_t edits =
        new_edits(all, candidate->span) * length / GREATER(1, span_length(candidate->span));
    return length <= 0 ||
           length * candidate->letter_bits + least_cost(all->window.model, length, edits) >
               abelrun_pairs_cost(&all->window, span);
}

static bool is_barred_by_pairs(const struct candidates *all, const struct candidate *candidate)
{
    struct span own = own_span(all, candidate), whole = candidate->span;
    return loses_to_pairs(all, candidate, own) &&
           (span_holds(own, whole) || loses_to_pairs(all, candidate, whole));
}

/* False if it gains too little to be a locus, and is left out. Inside a rival, a sample shows that.
 */
static bool add_shuffled(struct candidates *all, struct candidate added, const uint8_t *block,
                         const struct candidate *rival)
{
    const struct span room = abelrun_window_room(&all->window, added.anchor),
                      anchor = {added.anchor, added.anchor};
    struct span limits =
        rival ? span_shared(room, span_widened(anchor, TUNING.sample_letters / 2)) : room;
    for (;; limits = room) {
        /* It must pay for its vector, but by taking a rival's place it may spare the price of a
         * locus. */
        bool may_win = divide_around(all, &added, block, rival, limits) >=
                       added.fixed_bits + (rival ? 0 : TUNING.locus_bits * BIT);
        ptrdiff_t length = span_length(added.span);
        bool is_barred = may_win && is_barred_by_pairs(all, &added);
        /* Mutations in an array of nearly one letter make chains everywhere. One that fails there
         * stands for those around it. */
        if (rival && (!may_win || is_barred) &&
            span_holds(rival->span, span_widened(added.span, length))) {
            struct candidate attempt = {
                ATTEMPT, 0, span_shared(span_widened(added.span, 2 * length), rival->span)};
            abelrun_candidates_add(all, &attempt, NULL);
            return false;
        }
        added.verdict = is_barred ? ABELRUN_VERDICT_LETTER_PAIRS : ABELRUN_VERDICT_NONE;
        /* One that ends well inside the sample is whole. */
        if (span_holds(limits, room) || 4 * length < TUNING.sample_letters)
            return may_win && abelrun_candidates_add(all, &added, block);
    }
}

struct candidate *abelrun_carry_shuffled(struct candidates *all, const uint8_t *block,
                                         uint32_t period)
{
    struct candidate carried = shuffled_like(all->window.model, block, period, 0);
    divide_around(all, &carried, block, NULL, abelrun_window_room(&all->window, 0));
    return abelrun_candidates_add(all, &carried, block);
}

/* The least that a tandem candidate charges for the letters, or -IMPOSSIBLE; and which one does. */
static int64_t tandem_cost(const struct candidates *all, struct span span,
                           const struct candidate **cheapest)
{
    int64_t least = -IMPOSSIBLE;
    *cheapest = NULL;
    FOR_EACH_CANDIDATE_NEAR (each, all, (span.from + span.to) / 2) {
        struct span shared = span_shared(span, each->span);
        if (each->kind != TANDEM || span_length(shared) <= 0)
            continue;
        int64_t cost = cost_in(all, each, shared) +
                       (span_length(span) - span_length(shared)) * all->window.model->uniform_bits;
        *cheapest = cost < least ? each : *cheapest;
        least = LESSER(least, cost);
    }
    return least;
}

static bool has_same_counts(const struct model *model, const uint8_t *one, const uint8_t *other,
                            uint32_t period)
{
    uint64_t difference = 0;
    for (size_t i = 0; i < period; i++)
        difference +=
            model->weights[model->code_of[one[i]]] - model->weights[model->code_of[other[i]]];
    return difference == 0;
}

static bool is_known(const struct candidates *all, struct span chain, uint32_t period)
{
    const uint8_t *block = all->window.letters + chain.from;
    FOR_EACH_CANDIDATE_NEAR (each, all, chain.from + period) {
        if (!span_holds(span_widened(each->span, period), chain))
            continue;
        if (each->kind == ATTEMPT && each->period == 0)
            return true;
        if (each->kind == SHUFFLED &&
            (each->period == period
                 ? has_same_counts(all->window.model, columns_of(all, each), block, period)
                 : period % each->period == 0))
            return true;
    }
    return false;
}

void abelrun_try_chains(struct candidates *all, struct span ends, enum direction direction)
{
    const struct model *model = all->window.model;
    const struct span whole = {0, all->window.length};
    const ptrdiff_t usual = 2 * BAND;
    const struct candidate *rival;
    for (ptrdiff_t end = ends.from; end < ends.to && may_try_more(all); end++) {
        ptrdiff_t first = direction == FORWARDS ? end : end - usual;
        struct span chain = span_shared((struct span){first, first + usual}, whole);
        if (span_length(chain) < usual)
            continue;
        /* Nearly every chain lies in a tandem repeat, which no anagrams can beat. */
        if (tandem_cost(all, chain, &rival) <= least_cost(model, usual, 1)) {
            end += BAND - 1;
            continue;
        }
        all->steps += BAND;
        struct chain found = abelrun_chain_at(model, all->window.letters + end, direction);
        uint32_t period = found.period;
        ptrdiff_t other = end + direction * (ptrdiff_t)found.length;
        chain = (struct span){LESSER(end, other), GREATER(end, other)};
        if (!period || !span_holds(whole, chain) || is_known(all, chain, period))
            continue;
        const uint8_t *block = all->window.letters + chain.from;
        struct candidate added = shuffled_like(model, block, period, chain.from + period);
        if (tandem_cost(all, chain, &rival) <=
                span_length(chain) * added.letter_bits + added.fixed_bits ||
            !add_shuffled(all, added, block, rival))
            end += period;
    }
}

static double times_log(double count)
{
    return count > 0 ? count * log2(count) : 0;
}

/* The last letter counts as coming before the first, so both strands give the same. */
int64_t abelrun_pairs_cost(const struct window *window, struct span span)
{
    const struct model *model = window->model;
    uint32_t pairs[ABELRUN_LETTERS + 1][ABELRUN_LETTERS + 1] = {{0}};
    for (ptrdiff_t at = span.from, before = span.to - 1; at < span.to; before = at++)
        pairs[model->code_of[window->letters[before]]][model->code_of[window->letters[at]]]++;
    double bits = 0;
    for (size_t first = 0; first <= model->settings->alphabet.size; first++) {
        double total = 0;
        for (size_t second = 0; second <= model->settings->alphabet.size; second++) {
            total += pairs[first][second];
            bits -= times_log(pairs[first][second]);
        }
        bits += times_log(total);
    }
    return in_units(bits);
}
