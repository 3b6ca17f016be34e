/* A candidate begins with one copy, taken from the letters at a seed, as its motif. That is aligned
 * outwards, the copies vote on a better motif, and so on until the motif stands. A sample of the
 * copies does that first, and then all of them. */
#include "library/loci/propose/tandem.h"

/* A motif on its way to a candidate. */
struct trial {
    struct extension extension;
    const struct given_motif *relative_of; /* or NULL */
    bool is_exact;                         /* it is one of three equal copies in a row */
    bool is_raw;                           /* its motif is one copy */
    bool is_whole;                         /* it has outgrown its sample */
    struct extent extent;
};

static struct price lenient_price(const struct strand *strand, int64_t letter_bits)
{
    struct price price = strand->model->levels[LENIENT];
    price.letter += letter_bits;
    return price;
}

static struct span limits_of(const struct trial *trial)
{
    const struct extension *extension = &trial->extension;
    const ptrdiff_t sample =
        GREATER(TUNING.sample_letters, TUNING.sample_copies * (ptrdiff_t)extension->motif.period);
    return clipped(extension->strand,
                   span_around(extension->anchor.position,
                               trial->is_whole ? extension->strand->length : sample / 2));
}

static void extend(struct tandem_search *search, struct trial *trial)
{
    trial->extension.limits = limits_of(trial);
    abelrun_extend(&search->extender, &trial->extension, &trial->extent);
    abelrun_charge(search->all, trial->extension.strand, trial->extent.explored, 1);
}

/* The letters that a trial lacks to have two copies. */
static ptrdiff_t missing_letters(const struct trial *trial)
{
    return GREATER(0,
                   2 * (ptrdiff_t)trial->extension.motif.period - span_length(trial->extent.best));
}

/* A second copy that lacks a few letters may still be worth completing. */
static bool has_two_copies(const struct trial *trial)
{
    return missing_letters(trial) <= (ptrdiff_t)trial->extension.motif.period / TUNING.completion;
}

/* Works out a trial's path, with a margin of more letters on each side. */
static bool trace(struct tandem_search *search, const struct trial *trial, ptrdiff_t margin,
                  struct alignment *alignment)
{
    struct span span = clipped(trial->extension.strand, span_widened(trial->extent.best, margin));
    return note_memory(&search->all->is_out_of_memory,
                       abelrun_trace(&search->extender, span, alignment));
}

/* About what a trial saves with so many edits, before its motif is paid for: as one section, or
 * with its exact part as a section of its own. */
static int64_t estimated_saving(const struct trial *trial, int64_t edits)
{
    const struct model *model = trial->extension.strand->model;
    const struct extent *extent = &trial->extent;
    const int64_t length = span_length(extent->best);
    return extent->background - LESSER(least_cost(model, length, edits),
                                       section_cost(&model->levels[LENIENT],
                                                    length - span_length(extent->exact), edits) +
                                           TUNING.change_bits * BIT);
}

static bool may_be_locus(const struct trial *trial, int64_t edits)
{
    const uint32_t period = trial->extension.motif.period;
    const struct extent *extent = &trial->extent;
    INVARIANT(span_length(extent->best) > 0);
    return estimated_saving(trial, edits) -
               extent->background * period / span_length(extent->best) - surcharge(period) >=
           TUNING.locus_bits * BIT;
}

/* A copy that stands in for the motif has edits of its own, so against a consensus fewer are left.
 */
static int64_t lasting_edits(const struct trial *trial)
{
    const int64_t edits = trial->extent.edits, length = span_length(trial->extent.best),
                  others = GREATER(1, length - trial->extension.motif.period);
    return LESSER(edits, edits * length / others * TUNING.lasting_percent / 100);
}

/* A motif with a wrong column has an edit in nearly every copy but its own. To change one takes
 * half of them, and those of the exact part have none. Between two copies a substitution is a tie.
 * This test spares votes, and so 3% of the work on a genome. */
static bool may_change(const struct trial *trial)
{
    const struct extent *extent = &trial->extent;
    const ptrdiff_t period = trial->extension.motif.period,
                    copies = span_length(extent->leading) / period;
    return (!has_few_copies(extent->leading, period) ||
            extent->columns != span_length(extent->best)) &&
           extent->leading_edits >= GREATER(1, copies - 2) &&
           2 * (span_length(extent->exact) / period) <= copies + 1;
}

static bool keep(struct tandem_search *search, const struct trial *trial,
                 struct alignment alignment)
{
    struct candidate candidate = tandem_candidate(alignment);
    if (period_of(&candidate) > alignment.strand->model->longest_period)
        return false;
    return (!search->namer.given->list.count ||
            note_memory(&search->all->is_out_of_memory,
                        abelrun_name_candidate(&search->namer, &candidate, trial->relative_of))) &&
           abelrun_add_candidate(search->all, candidate);
}

/* One round of votes. True if it gave a new motif, which the trial then has. */
static bool revise(struct tandem_search *search, struct trial *trial,
                   const struct alignment *alignment)
{
    struct consensus *consensus = &search->consensus;
    const struct model *model = alignment->strand->model;
    if (!note_memory(&search->all->is_out_of_memory,
                     abelrun_consensus(consensus,
                                       abelrun_alignment_part(alignment, trial->extent.leading),
                                       !trial->is_whole)) ||
        !consensus->has_changed || consensus->columns.count > 2 * (size_t)model->longest_period)
        return false;
    struct motif motif =
        abelrun_motif(&search->motifs, model, consensus->columns.items, consensus->columns.count);
    if (!note_memory(&search->all->is_out_of_memory, motif.period))
        return false;
    trial->extension.motif = motif;
    trial->extension.anchor = consensus->anchor;
    trial->extension.price = lenient_price(alignment->strand, 0);
    trial->is_raw = trial->is_exact = false;
    return true;
}

/* Is a trial whose motif stands of any use beside its competitor? One that began beside a long
 * array has none, and would be aligned to all of that. */
static bool is_needed(const struct tandem_search *search, const struct trial *trial)
{
    const struct extension *extension = &trial->extension;
    const struct extent *extent = &trial->extent;
    if (extension->competitor)
        return abelrun_beats(extension->competitor, extension->strand, extent->leading,
                             extension->motif.period, extent->leading_edits);
    const struct competitor *array =
        extent->is_cut ? abelrun_best_competitor(search->all, extension->strand, extent->best,
                                                 extension->motif.period, 0)
                       : NULL;
    return !array || extension->motif.period < array->least_multiple;
}

/* Goes from a motif to its consensus in at most so many rounds. True if that became a candidate. */
// NOLINTNEXTLINE(misc-no-recursion): with no rounds left, it goes no deeper.
static bool refine(struct tandem_search *search, struct trial *trial, int rounds)
{
    const struct price lenient = lenient_price(trial->extension.strand, 0);
    for (;;) {
        extend(search, trial);
        if (!has_two_copies(trial))
            return false;
        const bool votes = rounds > 0 && may_change(trial);
        if (!may_be_locus(trial,
                          votes && trial->is_raw ? lasting_edits(trial) : trial->extent.edits))
            return false;
        struct alignment alignment;
        if (votes) {
            struct trial before = *trial;
            if (!trace(search, trial, 0, &alignment))
                return false;
            if (revise(search, trial, &alignment)) {
                /* Three equal copies may be a repeat of their own, beside one that outvotes them.
                 */
                if (before.is_exact)
                    refine(search, &before, 0);
                rounds--;
                continue;
            }
        }
        if (!is_needed(search, trial))
            return false;
        /* The motif is aligned again if it goes on past its sample, if it was followed at a price
         * that is not the objective's, or if the path that voted lacks the end of a second copy. */
        if (trial->extent.is_cut || trial->extension.price.edit != lenient.edit ||
            (votes && missing_letters(trial))) {
            trial->is_whole |= trial->extent.is_cut;
            trial->is_raw = trial->is_exact = false;
            trial->extension.price = lenient;
            rounds = trial->extent.is_cut ? LESSER(rounds, 1) : 0;
            continue;
        }
        return (!votes || may_be_locus(trial, trial->extent.edits)) &&
               (votes || trace(search, trial, missing_letters(trial), &alignment)) &&
               keep(search, trial, alignment);
    }
}

struct span abelrun_try_repeat(struct tandem_search *search, const struct repeat *repeat,
                               const struct competitor *competitor, bool may_be_diverged)
{
    const struct strand *strand = repeat->strand;
    const ptrdiff_t middle = span_middle(repeat->span);
    abelrun_arena_clear(&search->motifs);
    struct motif motif = abelrun_motif(&search->motifs, strand->model,
                                       strand->letters + middle - repeat->lag, repeat->lag);
    if (!note_memory(&search->all->is_out_of_memory, motif.period))
        return (struct span){0};
    search->extender.steps += repeat->lag / 2;
    const bool is_exact = span_length(repeat->span) >= 2 * (ptrdiff_t)motif.period;
    const struct price price =
        may_be_diverged && !is_exact ? strand->model->rough : lenient_price(strand, 0);
    struct trial trial = {{strand, motif, {middle, -middle}, .price = price, competitor},
                          .is_exact = is_exact,
                          .is_raw = true};
    bool is_found = refine(search, &trial, TUNING.rounds) &&
                    are_like_lags(trial.extension.motif.period, repeat->lag);
    return is_found ? (struct span){0} : trial.extent.leading;
}

/* Is this motif aligned there already, or another given one that is as good? */
static bool has_given(const struct competitors *all, const struct given_motif *given,
                      const struct strand *strand, struct span match)
{
    FOR_EACH_COMPETITOR (each, all, strand, match.from)
        if (each->is_given && are_like_lags(each->period, given->motif.period) &&
            covers(each, strand, match) &&
            (all->candidates.items[each->candidate].given.motif == given ||
             edits_in(each, strand, match) <
                 (each->period > (uint32_t)TUNING.short_motif ? TUNING.shared_edits : 1)))
            return true;
    return false;
}

void abelrun_try_given(struct tandem_search *search, const struct given_motif *given,
                       const struct strand *strand, struct span match, ptrdiff_t diagonal)
{
    const uint32_t period = given->motif.period;
    if (has_given(search->all, given, strand, match))
        return;
    const struct competitor *competitor =
        abelrun_best_competitor(search->all, strand, match, period, period);
    if (competitor && !(competitor->is_given && are_like_lags(competitor->period, period)))
        competitor = NULL;
    if (competitor && !may_try_at(search->all, strand, match.from))
        return;
    const struct motif motif = strand->is_reversed ? reversed_motif(given->motif) : given->motif;
    struct trial trial = {{strand,
                           motif,
                           {span_middle(match), diagonal},
                           .price = lenient_price(strand, given->letter_bits),
                           competitor,
                           .is_given = true},
                          given,
                          .is_whole = true};
    struct alignment alignment;
    extend(search, &trial);
    const bool is_partial = is_cut_short(strand, trial.extent.best);
    if (!(is_partial || has_two_copies(&trial)) ||
        estimated_saving(&trial, trial.extent.edits) < TUNING.locus_bits * BIT ||
        !trace(search, &trial, is_partial ? TUNING.end_reach : missing_letters(&trial), &alignment))
        return;
    struct candidate candidate = given_candidate(alignment, given);
    candidate.shortest = is_partial ? 0 : candidate.shortest;
    if (!abelrun_add_candidate(search->all, candidate) || !has_two_copies(&trial))
        return;
    abelrun_arena_clear(&search->motifs);
    trial.is_whole = trial.extension.is_given = false;
    if (has_relatives(given) && !competitor && revise(search, &trial, &alignment))
        refine(search, &trial, TUNING.rounds);
}

void abelrun_continue_tandem(struct tandem_search *search, struct candidate open)
{
    const struct strand *strand = open.alignment.strand;
    struct trial trial = {{strand,
                           open.alignment.motif,
                           {0, open.alignment.diagonal},
                           .price = lenient_price(strand, open.letter_bits),
                           .earned = strand->length * BIT,
                           .earned_edits = open.level == SATELLITE ? strand->length : 0},
                          .is_whole = true};
    extend(search, &trial);
    if (trace(search, &trial, 0, &open.alignment))
        abelrun_add_candidate(search->all, open);
}

void abelrun_tandem_search_free(struct tandem_search *search)
{
    abelrun_extender_free(&search->extender);
    abelrun_consensus_free(&search->consensus);
    abelrun_namer_free(&search->namer);
    abelrun_arena_free(&search->motifs);
}
