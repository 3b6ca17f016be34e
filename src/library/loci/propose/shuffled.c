/* A block that is an anagram of the vector costs only the choice among the anagrams. A candidate
 * takes its vector from a chain of equal blocks, and is divided into blocks outwards from there. */
#include "library/loci/propose/shuffled.h"

#include "library/loci/propose/chains.h"

static struct composition composition_of_block(const struct alignment *block)
{
    return abelrun_composition(block->strand->model, block->motif.columns, block->motif.period);
}

/* X-drop extension, rightwards: against the background, the block's own composition, and a
 * competitor, which may be NULL. Returns how many letters lead to the best boundary, and adds to
 * `*total` what it gains over the background and the competitor. */
static ptrdiff_t divide(struct divider *divider, const struct candidate *like,
                        const struct competitor *competitor, int64_t *total)
{
    const struct strand *strand = divider->traced.strand;
    const struct span limits = divider->traced.span;
    const struct price *levels = strand->model->levels;
    const int64_t drop = (TUNING.locus_bits + TUNING.change_bits) * BIT + like->fixed_bits;
    const struct span theirs = competitor ? span_on(strand, competitor->span) : (struct span){0};
    const struct composition block = composition_of_block(&divider->traced);
    const struct letter_prices own_prices = abelrun_letter_prices(&block, 1);
    int64_t gain = 0, their_gain = 0, own_gain = 0, best = 0, best_lead = 0, best_over_own = 0;
    ptrdiff_t end = limits.from, last_alive = end, estimated = end;
    struct estimate estimate = abelrun_estimate(strand, end);
    for (ptrdiff_t at = limits.from; at < limits.to && at <= last_alive + period_of(like); at++) {
        if (at == estimated + TUNING.gc_radius)
            estimate = abelrun_estimate(strand, estimated = at);
        const uint8_t letter = strand->letters[at];
        const int64_t price =
            (letter != OUTSIDE) * estimate.of_others +
            ((letter & estimate.set) != 0) * (estimate.of_set - estimate.of_others);
        gain += price - like->letter_bits - levels[0].letter;
        own_gain += price - own_prices.of[strand->model->code_of[letter]];
        if (at >= theirs.from && at < theirs.to)
            their_gain += price - competitor->letter_bits - levels[0].letter -
                          is_edited(competitor, strand, at) * levels[USUAL].edit;
        const int64_t score = gain - abelrun_divider_advance(divider) * levels[USUAL].edit;
        end = score > best ? at + 1 : end;
        best = GREATER(best, score);
        best_lead = GREATER(best_lead, score - their_gain);
        best_over_own = GREATER(best_over_own, score - own_gain);
        const int64_t fall =
            GREATER(best, GREATER(best_lead + their_gain, best_over_own + own_gain)) - score;
        last_alive = fall <= drop ? at + 1 : last_alive;
    }
    *total += best_lead;
    return end - limits.from;
}

/* Divides the letters from a boundary outwards, and adds the candidate if they gain so much. */
static void add_divided(struct shuffled_search *search, struct candidate candidate,
                        ptrdiff_t anchor, const struct competitor *competitor, int64_t least)
{
    const struct alignment like = candidate.alignment;
    const ptrdiff_t length = like.strand->length;
    struct divider *sides = search->sides;
    int64_t gain = 0;
    for (size_t i = 0; i < 2; i++) {
        if (!note_memory(
                &search->all->is_out_of_memory,
                abelrun_divider_start(&sides[i], i ? other_strand(like.strand) : like.strand,
                                      i ? reversed_motif(like.motif) : like.motif,
                                      (struct span){i ? length - anchor : anchor, length}) &&
                    abelrun_divider_finish(&sides[i],
                                           divide(&sides[i], &candidate, competitor, &gain))))
            return;
        search->steps += 2 * (uint64_t)sides[i].length;
    }
    abelrun_charge(search->all, like.strand,
                   (struct span){anchor - sides[1].length, anchor + sides[0].length}, 2);
    candidate.alignment = sides[1].traced;
    if (gain >= least && note_memory(&search->all->is_out_of_memory,
                                     abelrun_alignment_join(&candidate.alignment, &sides[1].edits,
                                                            &sides[0].traced)))
        abelrun_add_candidate(search->all, candidate);
}

void abelrun_continue_shuffled(struct shuffled_search *search, struct candidate open)
{
    add_divided(search, open, 0, NULL, 0);
}

static struct candidate shuffled_candidate(const struct strand *strand, struct motif block)
{
    const struct model *model = strand->model;
    uint32_t counts[ABELRUN_LETTERS + 1] = {0};
    double anagrams = 1, vectors = 1;
    for (uint32_t i = 0; i < block.period; i++)
        anagrams *= (i + 1.0) / ++counts[model->code_of[block.columns[i]]];
    for (unsigned i = 1; i < model->settings->alphabet.size; i++)
        vectors *= (double)(block.period + i) / i;
    return (struct candidate){
        SHUFFLED, {strand, block}, in_units(log2(anagrams) / block.period), in_units(log2(vectors)),
        0,        2 * block.period};
}

/* The least that a candidate charges for the letters, or -IMPOSSIBLE; and which one does. */
static int64_t least_charge(const struct competitors *all, const struct strand *strand,
                            struct span span, const struct competitor **cheapest)
{
    int64_t least = -IMPOSSIBLE;
    *cheapest = NULL;
    FOR_EACH_COMPETITOR (each, all, strand, span_middle(span)) {
        struct span shared = shared_with(each, strand, span);
        if (span_length(shared) <= 0)
            continue;
        int64_t cost = cost_in(each, strand, shared) +
                       (span_length(span) - span_length(shared)) * strand->model->uniform_bits;
        *cheapest = cost < least ? each : *cheapest;
        least = LESSER(least, cost);
    }
    return least;
}

/* Has a chain's vector been tried there? Without this test, a shuffled array is six times the work.
 */
static bool is_known(const struct competitors *all, const struct strand *strand, struct span chain,
                     uint32_t period)
{
    const uint8_t *block = strand->letters + chain.from;
    FOR_EACH_COMPETITOR (each, all, strand, chain.from + period) {
        if (each->kind != SHUFFLED || period % each->period != 0 ||
            !covers(each, strand, span_widened(chain, -(ptrdiff_t)period)))
            continue;
        const uint8_t *theirs = all->candidates.items[each->candidate].alignment.motif.columns;
        if (each->period < period ||
            weight_of(strand->model, theirs, period) == weight_of(strand->model, block, period))
            return true;
    }
    return false;
}

/* Blocks of nearly one letter, or of two, often have equal counts by chance. So a chain, followed
 * further back, must save so much over letters that are merely as common as in its block. */
static bool beats_composition(const struct strand *strand, struct span chain,
                              const struct candidate *like)
{
    const struct model *model = strand->model;
    const uint32_t period = period_of(like);
    INVARIANT(period > 0);
    const uint8_t *block = like->alignment.motif.columns;
    const struct composition composition = composition_of_block(&like->alignment);
    const int64_t each = composition_cost(&composition, 1) - period * like->letter_bits;
    const uint64_t weight = weight_of(model, block, period);
    const int64_t enough =
        TUNING.chain_bits * BIT * ((int64_t)blocks_in_chain(period) - 1) / (CHAIN_BLOCKS - 1);
    int64_t saved = each * (span_length(chain) / period - 1);
    for (; saved < enough && chain.from >= period &&
           weight_of(model, strand->letters + chain.from - period, period) == weight;
         chain.from -= period)
        saved += each;
    return saved >= enough;
}

/* Three blocks are too few for a locus. Is there a fourth beside them, with few letters changed? */
static bool goes_on(const struct strand *strand, struct span chain, ptrdiff_t period)
{
    const struct composition own =
        composition_of(strand, (struct span){chain.from, chain.from + period});
    const ptrdiff_t starts[] = {chain.from - period, chain.to};
    for (size_t side = 0; side < 2; side++) {
        const struct composition other =
            composition_of(strand, (struct span){starts[side], starts[side] + period});
        ptrdiff_t lacking = 0;
        for (size_t code = 0; code < own.size; code++)
            lacking += GREATER(0, own.counts[code] - other.counts[code]);
        if (lacking <= TUNING.long_chain_edits)
            return true;
    }
    return false;
}

static void try_chain(struct shuffled_search *search, const struct strand *strand,
                      struct span chain, uint32_t period)
{
    if (period > LONGEST_CHAIN_PERIOD && !goes_on(strand, chain, period))
        return;
    abelrun_arena_clear(&search->blocks);
    struct motif block =
        abelrun_motif(&search->blocks, strand->model, strand->letters + chain.from, period);
    if (!note_memory(&search->all->is_out_of_memory, block.period) || block.period < period)
        return;
    struct candidate candidate = shuffled_candidate(strand, block);
    const struct competitor *competitor;
    if (!beats_composition(strand, chain, &candidate))
        return;
    const int64_t lead = least_charge(search->all, strand, chain, &competitor) -
                         span_length(chain) * candidate.letter_bits;
    /* It may take the place of another vector, and then pays nothing that this does not. */
    const bool may_replace = competitor && competitor->kind == SHUFFLED;
    if (lead > (may_replace ? 0 : candidate.fixed_bits))
        add_divided(search, candidate, chain.from + period, competitor,
                    candidate.fixed_bits + (may_replace ? 0 : TUNING.locus_bits * BIT));
}

void abelrun_try_chains(struct shuffled_search *search, const struct strand *strand,
                        struct span ends)
{
    const ptrdiff_t usual = 2 * BAND;
    for (ptrdiff_t end = GREATER(ends.from, usual); end < ends.to && !search->all->is_out_of_memory;
         end++) {
        /* Nearly every chain lies in a tandem repeat, which no anagrams can beat. */
        const struct competitor *competitor;
        if (!may_try_at(search->all, strand, end - 1) ||
            least_charge(search->all, strand, (struct span){end - usual, end}, &competitor) <=
                least_cost(strand->model, usual, 1)) {
            end += BAND - 1;
            continue;
        }
        search->steps += BAND;
        struct chain found =
            abelrun_chain_before(strand->model, strand->letters + end, search->has_long_chains);
        struct span chain = {end - found.length, end};
        if (found.period && chain.from >= 0 && !is_known(search->all, strand, chain, found.period))
            try_chain(search, strand, chain, found.period);
        /* The chains that end right after it are mostly the same one, a letter further on. */
        end += found.period ? BAND - 1 : 0;
    }
}

void abelrun_shuffled_search_free(struct shuffled_search *search)
{
    abelrun_divider_free(&search->sides[0]);
    abelrun_divider_free(&search->sides[1]);
    abelrun_arena_free(&search->blocks);
}
