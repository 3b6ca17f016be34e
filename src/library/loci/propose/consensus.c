/* A column is changed, dropped or added wherever that alone would leave fewer edits. */
#include "library/loci/propose/consensus.h"

/* Other errors push an indel a few columns this way or that, and so split its votes. Where no
 * column has a majority but its neighbourhood does, the best supported one gets those votes. */
static void pool_indels(struct votes *votes)
{
    const ptrdiff_t period = votes->period,
                    reach = LESSER(TUNING.pool_reach, (period - 1) / TUNING.pool_share);
    const int32_t copies = votes->whole_copies;
    const size_t inserted = BY_LETTER + votes->letters;
    for (ptrdiff_t column = 0; column < period; column++) {
        int32_t *counts = votes_in(votes, (size_t)column);
        if (counts[EDITS] < 2)
            continue;
        struct tally insertions = tally_of(counts + inserted, votes->letters);
        int32_t support = GREATER(insertions.most, counts[GAPS]), net = 0;
        bool is_best = support >= 2;
        for (ptrdiff_t other = column - reach; is_best && other <= column + reach; other++) {
            const int32_t *theirs = votes_at(votes, other);
            struct tally tally = tally_of(theirs + inserted, votes->letters);
            is_best = GREATER(tally.most, theirs[GAPS]) <= support;
            net += tally.total - theirs[GAPS];
        }
        if (is_best && 2 * abs(net) + (net > 0 && copies > 3) > copies &&
            support == (net > 0 ? insertions.most : counts[GAPS]))
            counts[EDITS] = counts[net > 0 ? inserted + insertions.code : DELETIONS] = copies + 1;
    }
}

static struct anchor middle_of_longest_match(const struct alignment *alignment)
{
    struct span longest = {0, -1}, match = {alignment->span.from};
    ptrdiff_t diagonal = alignment->diagonal, best = 0;
    for (size_t i = 0;; match.from = edit_to(alignment->edits[i++])) {
        match.to = i < alignment->edit_count ? edit_from(alignment->edits[i]) : alignment->span.to;
        if (span_length(match) > span_length(longest)) {
            longest = match;
            best = diagonal;
        }
        if (i == alignment->edit_count)
            return (struct anchor){span_middle(longest), best};
        diagonal += alignment->edits[i].shift;
    }
}

/* Spells the revised motif. A tie leaves a column as it is. But of only two copies the shorter
 * is the better motif, as the letters may not hold two of the longer. */
static void revise_columns(struct consensus *consensus, const struct votes *votes,
                           const struct alignment *alignment)
{
    const struct model *model = alignment->strand->model;
    const struct motif motif = alignment->motif;
    const struct anchor anchor = middle_of_longest_match(alignment);
    const size_t anchor_column = column_of(anchor.position + anchor.diagonal, motif.period);
    uint8_t *columns = consensus->columns.items;
    const bool drops_ties = has_few_copies(alignment->span, motif.period);
    size_t count = 0;
    for (size_t column = 0; column < motif.period; column++) {
        const int32_t *counts = votes_in(votes, column);
        uint8_t set = motif.columns[column];
        const int32_t copies = counts[COPIES];
        if (2 * counts[EDITS] >= GREATER(copies, 1)) {
            struct tally changed = tally_of(counts + BY_LETTER, votes->letters),
                         inserted = tally_of(counts + BY_LETTER + votes->letters, votes->letters);
            if (inserted.most > copies - inserted.total)
                columns[count++] = model->set_of[inserted.code];
            int32_t matches = matches_in(counts, changed), kept = GREATER(matches, changed.most);
            set = changed.most > matches ? model->set_of[changed.code] : set;
            bool is_tie = counts[DELETIONS] && counts[DELETIONS] == kept;
            set = counts[DELETIONS] > GREATER(kept, 0) || (is_tie && drops_ties) ? OUTSIDE : set;
        }
        if (column == anchor_column)
            consensus->anchor =
                (struct anchor){anchor.position, (ptrdiff_t)count - anchor.position};
        columns[count] = set;
        count += set != OUTSIDE;
    }
    consensus->columns.count = count;
    consensus->has_changed =
        count && (count != motif.period || memcmp(columns, motif.columns, count) != 0);
}

bool abelrun_consensus(struct consensus *consensus, struct alignment alignment, bool pools_indels)
{
    const size_t period = alignment.motif.period;
    if (!ARRAY_RESERVE(&consensus->columns, 2 * period))
        return false;
    /* Equal gaps must vote in one column. */
    if (!has_few_copies(alignment.span, (ptrdiff_t)period)) {
        if (!ARRAY_RESERVE(&consensus->edits, alignment.edit_count + 1))
            return false;
        alignment.edits = memcpy(consensus->edits.items, alignment.edits,
                                 alignment.edit_count * sizeof(struct edit));
        abelrun_left_align(&alignment);
    }
    struct votes *votes = &consensus->votes;
    if (!abelrun_count_votes(votes, &alignment))
        return false;
    if (pools_indels && votes->whole_copies >= 2 && (int)period > TUNING.pool_share)
        pool_indels(votes);
    revise_columns(consensus, votes, &alignment);
    return true;
}

void abelrun_consensus_free(struct consensus *consensus)
{
    free(consensus->columns.items);
    free(consensus->edits.items);
    free(consensus->votes.counts.items);
}
