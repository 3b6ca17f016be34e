/* Most letters match, so only the edits vote, and a column's own letter gets the rest of its
 * copies. A column is changed, dropped or added wherever that alone would leave fewer edits. */
#include "library/loci/propose/consensus.h"

/* The votes of one column lie together: these, then substitutions and insertions by letter. */
enum {
    COPIES, /* at first, how many more than the column before has */
    EDITS,
    DELETIONS,
    GAPS, /* the deletions that start here */
    BY_LETTER
};

struct votes {
    int32_t *counts;
    size_t letters, width;
    uint32_t period;
    int32_t whole_copies;
};

static int32_t *votes_of(const struct votes *votes, ptrdiff_t offset)
{
    return votes->counts + column_of(offset, votes->period) * votes->width;
}

/* Counts a copy for each column that the offsets [from, to) pass. */
static void count_copies(struct votes *votes, ptrdiff_t from, ptrdiff_t to)
{
    ptrdiff_t passed = to - column_of(to, votes->period) - from + column_of(from, votes->period);
    votes->whole_copies += (int32_t)passed / (int32_t)votes->period;
    votes_of(votes, from)[COPIES]++;
    votes_of(votes, to)[COPIES]--;
}

static void count_votes(struct votes *votes, const struct alignment *alignment)
{
    const struct strand *strand = alignment->strand;
    ptrdiff_t diagonal = alignment->diagonal, first = alignment->span.from + diagonal,
              after_insertion = -1;
    FOR_EACH_EDIT (edit, alignment) {
        const ptrdiff_t position = edit_from(*edit), offset = position + diagonal;
        const size_t code = strand->model->code_of[strand->letters[position]];
        diagonal += edit->shift;
        if (takes_letter(*edit)) {
            /* Of several inserted letters only the first votes. The next round takes the next. */
            bool has_vote = code < votes->letters && !(edit->shift && position == after_insertion);
            after_insertion = edit->shift ? position + 1 : -1;
            int32_t *own = votes_of(votes, offset);
            own[EDITS] += has_vote;
            own[has_vote * (BY_LETTER + (edit->shift != 0) * votes->letters + code)] += has_vote;
        } else if (gap_weight(edit->shift) != edit->shift) {
            /* A jump has no vote. In a motif with repeats of its own, each copy makes it elsewhere.
             */
            count_copies(votes, first, offset);
            first = offset + edit->shift;
        } else {
            votes_of(votes, offset)[GAPS]++;
            for (ptrdiff_t i = 0; i < edit->shift; i++) {
                int32_t *own = votes_of(votes, offset + i);
                own[EDITS]++;
                own[DELETIONS]++;
            }
        }
    }
    count_copies(votes, first, alignment->span.to + diagonal);
}

struct tally {
    size_t code; /* the first with most votes */
    int32_t most, total;
};

static struct tally tally_of(const int32_t *counts, size_t letters)
{
    struct tally tally = {0};
    for (size_t code = 0; code < letters; code++) {
        tally.total += counts[code];
        tally.code = counts[code] > tally.most ? code : tally.code;
        tally.most = GREATER(tally.most, counts[code]);
    }
    return tally;
}

/* Other errors push an indel a few columns this way or that, and so split its votes. Where no
 * column has a majority but its neighbourhood does, the best supported one gets those votes. */
static void pool_indels(struct votes *votes)
{
    const ptrdiff_t period = votes->period,
                    reach = LESSER(TUNING.pool_reach, (period - 1) / TUNING.pool_share);
    const int32_t copies = votes->whole_copies;
    const size_t inserted = BY_LETTER + votes->letters;
    for (ptrdiff_t column = 0; column < period; column++) {
        int32_t *own = votes->counts + (size_t)column * votes->width;
        if (own[EDITS] < 2)
            continue;
        struct tally insertions = tally_of(own + inserted, votes->letters);
        int32_t support = GREATER(insertions.most, own[GAPS]), net = 0;
        bool is_best = support >= 2;
        for (ptrdiff_t other = column - reach; is_best && other <= column + reach; other++) {
            const int32_t *theirs = votes_of(votes, other);
            struct tally tally = tally_of(theirs + inserted, votes->letters);
            is_best = GREATER(tally.most, theirs[GAPS]) <= support;
            net += tally.total - theirs[GAPS];
        }
        if (is_best && 2 * abs(net) + (net > 0 && copies > 3) > copies &&
            support == (net > 0 ? insertions.most : own[GAPS]))
            own[EDITS] = own[net > 0 ? inserted + insertions.code : DELETIONS] = copies + 1;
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
    int32_t copies = votes->whole_copies;
    const bool drops_ties = has_few_copies(alignment->span, motif.period);
    size_t count = 0;
    for (size_t column = 0; column < motif.period; column++) {
        const int32_t *own = votes->counts + column * votes->width;
        uint8_t set = motif.columns[column];
        copies += own[COPIES];
        if (2 * own[EDITS] >= GREATER(copies, 1)) {
            struct tally changed = tally_of(own + BY_LETTER, votes->letters),
                         inserted = tally_of(own + BY_LETTER + votes->letters, votes->letters);
            if (inserted.most > copies - inserted.total)
                columns[count++] = model->set_of[inserted.code];
            int32_t matches = copies - changed.total - own[DELETIONS],
                    kept = GREATER(matches, changed.most);
            set = changed.most > matches ? model->set_of[changed.code] : set;
            bool is_tie = own[DELETIONS] && own[DELETIONS] == kept;
            set = own[DELETIONS] > GREATER(kept, 0) || (is_tie && drops_ties) ? OUTSIDE : set;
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
    const size_t period = alignment.motif.period,
                 letters = alignment.strand->model->settings->alphabet.size,
                 width = BY_LETTER + 2 * letters;
    if (!ARRAY_RESERVE(&consensus->votes, period * width) ||
        !ARRAY_RESERVE(&consensus->columns, 2 * period))
        return false;
    /* Equal gaps must vote in one column. */
    if (!has_few_copies(alignment.span, (ptrdiff_t)period)) {
        if (!ARRAY_RESERVE(&consensus->edits, alignment.edit_count + 1))
            return false;
        alignment.edits = memcpy(consensus->edits.items, alignment.edits,
                                 alignment.edit_count * sizeof(struct edit));
        abelrun_left_align(&alignment);
    }
    struct votes votes = {memset(consensus->votes.items, 0, period * width * sizeof(int32_t)),
                          letters, width, (uint32_t)period};
    count_votes(&votes, &alignment);
    if (pools_indels && votes.whole_copies >= 2 && (int)period > TUNING.pool_share)
        pool_indels(&votes);
    revise_columns(consensus, &votes, &alignment);
    return true;
}

void abelrun_consensus_free(struct consensus *consensus)
{
    free(consensus->columns.items);
    free(consensus->edits.items);
    free(consensus->votes.items);
}
