/* Most letters match, so only the edits vote, and a column's own letter gets the rest of its
 * copies. A column is changed, dropped or added wherever that alone would leave fewer edits. */
#include "library/loci/consensus.h"

/* The votes of one column lie together: these, then substitutions and insertions by letter. */
enum {
    COPIES, /* at first, how many more than the column before has */
    EDITS,
    DELETIONS,
    BY_LETTER
};

struct ballot {
    int32_t *votes;
    size_t letters, width;
    uint32_t period;
    int32_t whole_copies;
};

static int32_t *votes_of(const struct ballot *ballot, ptrdiff_t offset)
{
    return ballot->votes + column_of(offset, ballot->period) * ballot->width;
}

/* Counts a copy for each column that the offsets [from, to) pass. */
static void count_copies(struct ballot *ballot, ptrdiff_t from, ptrdiff_t to)
{
    ptrdiff_t period = ballot->period;
    ballot->whole_copies += (int32_t)((to - column_of(to, ballot->period)) / period -
                                      (from - column_of(from, ballot->period)) / period);
    votes_of(ballot, from)[COPIES]++;
    votes_of(ballot, to)[COPIES]--;
}

static void count_votes(struct ballot *ballot, const struct traceback *traceback,
                        const struct model *model, const uint8_t *letters, struct span offsets)
{
    const struct edit *edits = traceback->edits.items;
    for (size_t i = 0, count = traceback->edits.count; i < count; i++) {
        const struct edit *edit = &edits[i];
        ptrdiff_t offset = edit->position + edit->diagonal;
        size_t code = model->code_of[letters[edit->position]];
        if (edit->kind == JUMP) {
            count_copies(ballot, offsets.from, offset);
            offsets.from = edit->position + diagonal_after(traceback, i);
            continue;
        }
        /* Of several inserted letters only the first votes. The next round takes the next. */
        if (edit->kind == INSERTION &&
            (code == ballot->letters ||
             (i && edit[-1].kind == INSERTION && edit[-1].position + 1 == edit->position)))
            continue;
        int32_t *votes = votes_of(ballot, offset);
        votes[EDITS]++;
        votes[edit->kind == DELETION
                  ? DELETIONS
                  : BY_LETTER + (edit->kind == INSERTION) * ballot->letters + code]++;
    }
    count_copies(ballot, offsets.from, offsets.to);
}

struct tally {
    size_t code; /* the first with most votes */
    int32_t most, total;
};

static struct tally tally_of(const int32_t *votes, size_t letters)
{
    struct tally tally = {0};
    for (size_t code = 0; code < letters; code++) {
        tally.total += votes[code];
        tally.code = votes[code] > tally.most ? code : tally.code;
        tally.most = GREATER(tally.most, votes[code]);
    }
    return tally;
}

static struct anchor middle_of_longest_match(const struct traceback *traceback, ptrdiff_t length)
{
    struct anchor anchor = {0};
    ptrdiff_t from = 0, longest = -1;
    for (size_t i = 0, count = traceback->edits.count; i <= count; i++) {
        struct edit edit =
            i < count ? traceback->edits.items[i] : (struct edit){length, traceback->last_diagonal};
        if (edit.position - from > longest) {
            longest = edit.position - from;
            anchor = (struct anchor){from + longest / 2, edit.diagonal};
        }
        from = edit.position + (edit.kind == SUBSTITUTION || edit.kind == INSERTION);
    }
    return anchor;
}

/* Other errors push an indel a few columns this way or that, and so split its votes. Where no
 * column has a majority but its neighbourhood does, the best supported one gets those votes. */
static void pool_indels(struct ballot *ballot)
{
    const ptrdiff_t period = ballot->period, reach = LESSER(BAND_CENTRE / 2, (period - 1) / 2);
    const int32_t copies = ballot->whole_copies;
    for (ptrdiff_t column = 0; column < period; column++) {
        int32_t *votes = ballot->votes + (size_t)column * ballot->width;
        if (votes[EDITS] < GREATER(2, copies / 8))
            continue;
        struct tally own = tally_of(votes + BY_LETTER + ballot->letters, ballot->letters);
        int32_t support = GREATER(own.most, votes[DELETIONS]), net = 0;
        bool is_best = support >= 2 && 8 * support >= copies;
        for (ptrdiff_t other = column - reach; is_best && other <= column + reach; other++) {
            const int32_t *theirs = votes_of(ballot, other);
            struct tally inserted = tally_of(theirs + BY_LETTER + ballot->letters, ballot->letters);
            is_best = GREATER(inserted.most, theirs[DELETIONS]) <= support;
            net += inserted.total - theirs[DELETIONS];
        }
        if (is_best && 2 * abs(net) > copies && support == (net > 0 ? own.most : votes[DELETIONS]))
            votes[EDITS] = votes[net > 0 ? BY_LETTER + ballot->letters + own.code : DELETIONS] =
                copies + 1;
    }
}

bool abelrun_consensus(struct consensus *consensus, const struct window *window,
                       const struct motif *motif, struct span span, int32_t diagonal)
{
    const struct model *model = window->model;
    const uint8_t *letters = window->letters + span.from;
    struct traceback *traceback = &consensus->traceback;
    size_t period = motif->period, size = model->settings->alphabet.size,
           width = BY_LETTER + 2 * size;
    uint32_t first_column = column_of(span.from + diagonal, motif->period);
    ptrdiff_t length = span_length(span);
    if (!abelrun_traceback(traceback, model->settings->kernels, motif, letters, length,
                           first_column) ||
        !ARRAY_RESERVE(&consensus->votes, period * width) ||
        !ARRAY_RESERVE(&consensus->columns, 2 * period))
        return false;
    struct ballot ballot = {memset(consensus->votes.items, 0, period * width * sizeof(int32_t)),
                            size, width, motif->period};
    count_votes(&ballot, traceback, model, letters,
                (struct span){first_column, length + traceback->last_diagonal});

    pool_indels(&ballot);

    struct anchor anchor = middle_of_longest_match(traceback, length);
    size_t anchor_column = column_of(anchor.position + anchor.diagonal, motif->period), count = 0;
    uint8_t *columns = consensus->columns.items;
    int32_t copies = ballot.whole_copies;
    consensus->anchor.position = span.from + anchor.position;
    for (size_t column = 0; column < period; column++) {
        const int32_t *votes = ballot.votes + column * width;
        copies += votes[COPIES];
        if (2 * votes[EDITS] < copies && column != anchor_column) {
            columns[count++] = motif->forwards[column];
            continue;
        }
        struct tally changed = tally_of(votes + BY_LETTER, size);
        struct tally inserted = tally_of(votes + BY_LETTER + size, size);
        int32_t own = copies - changed.total - votes[DELETIONS];
        if (inserted.most > copies - inserted.total)
            columns[count++] = model->set_of[inserted.code];
        if (column == anchor_column)
            consensus->anchor.diagonal = (int32_t)((ptrdiff_t)count - consensus->anchor.position);
        /* On a tie the column goes, since a shorter motif costs less. */
        if (votes[DELETIONS] < GREATER(1, GREATER(own, changed.most)))
            columns[count++] =
                changed.most > own ? model->set_of[changed.code] : motif->forwards[column];
    }
    consensus->columns.count = count;
    consensus->has_changed =
        count && (count != period || memcmp(columns, motif->forwards, count) != 0);
    return true;
}

void abelrun_consensus_free(struct consensus *consensus)
{
    free(consensus->columns.items);
    free(consensus->votes.items);
    abelrun_traceback_free(&consensus->traceback);
}
