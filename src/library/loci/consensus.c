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
    uint64_t *marks; /* a bit for each column that has any */
    size_t letters, width;
    uint32_t period;
    int32_t whole_copies;
};

static int32_t *votes_of(const struct ballot *ballot, ptrdiff_t offset)
{
    return ballot->votes + column_of(offset, ballot->period) * ballot->width;
}

/* The same, to add to them. */
static int32_t *marked_votes(struct ballot *ballot, ptrdiff_t offset)
{
    uint32_t column = column_of(offset, ballot->period);
    ballot->marks[column / 64] |= (uint64_t)1 << column % 64;
    return ballot->votes + column * ballot->width;
}

// NOLINTBEGIN(bugprone-macro-parentheses): `column` is a name to declare.
#define FOR_EACH_MARKED(column, ballot)                                 \
    for (size_t word = 0, column; word * 64 < (ballot)->period; word++) \
        for (uint64_t left = (ballot)->marks[word];                     \
             left && (column = word * 64 + (size_t)__builtin_ctzll(left), true); left &= left - 1)
// NOLINTEND(bugprone-macro-parentheses)

/* Counts a copy for each column that the offsets [from, to) pass. */
static void count_copies(struct ballot *ballot, ptrdiff_t from, ptrdiff_t to)
{
    ptrdiff_t passed = to - column_of(to, ballot->period) - from + column_of(from, ballot->period);
    ballot->whole_copies += (int32_t)passed / (int32_t)ballot->period;
    marked_votes(ballot, from)[COPIES]++;
    marked_votes(ballot, to)[COPIES]--;
}

static void count_votes(struct ballot *ballot, const struct traceback *traceback,
                        const struct model *model, const uint8_t *letters, struct span offsets)
{
    const struct edit *edits = traceback->edits.items;
    ptrdiff_t after_insertion = -1;
    for (size_t i = 0, count = traceback->edits.count; i < count; i++) {
        const struct edit *edit = &edits[i];
        ptrdiff_t offset = edit->position + edit->diagonal;
        size_t code = model->code_of[letters[edit->position]];
        if (edit->kind == JUMP) {
            count_copies(ballot, offsets.from, offset);
            offsets.from = edit->position + diagonal_after(traceback, i);
            after_insertion = -1;
            continue;
        }
        /* Of several inserted letters only the first votes. The next round takes the next. */
        bool is_insertion = edit->kind == INSERTION;
        bool has_vote =
            !(is_insertion & ((code == ballot->letters) | (edit->position == after_insertion)));
        after_insertion = is_insertion ? edit->position + 1 : -1;
        int32_t *votes = marked_votes(ballot, offset);
        size_t by_letter = BY_LETTER + is_insertion * ballot->letters + code;
        votes[EDITS] += has_vote;
        votes[edit->kind == DELETION || !has_vote ? DELETIONS : by_letter] += has_vote;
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
    FOR_EACH_MARKED(marked, ballot)
    {
        const ptrdiff_t column = (ptrdiff_t)marked;
        int32_t *votes = ballot->votes + marked * ballot->width;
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

/* What the votes make of one column. */
struct choice {
    uint8_t inserted, own; /* sets, or OUTSIDE for none */
};

static struct choice choose(const struct ballot *ballot, const struct model *model,
                            const int32_t *votes, int32_t copies, uint8_t set)
{
    struct tally changed = tally_of(votes + BY_LETTER, ballot->letters);
    struct tally inserted = tally_of(votes + BY_LETTER + ballot->letters, ballot->letters);
    int32_t own = copies - changed.total - votes[DELETIONS];
    set = changed.most > own ? model->set_of[changed.code] : set;
    /* On a tie the column goes, since a shorter motif costs less. */
    return (struct choice){
        inserted.most > copies - inserted.total ? model->set_of[inserted.code] : OUTSIDE,
        votes[DELETIONS] < GREATER(1, GREATER(own, changed.most)) ? set : OUTSIDE};
}

/* Spells the revised motif, if it differs. Its anchor still counts from the first letter. */
static void revise_columns(struct consensus *consensus, const struct ballot *ballot,
                           const struct model *model, const struct motif *motif, ptrdiff_t length)
{
    uint8_t *columns = consensus->columns.items;
    int32_t copies = ballot->whole_copies;
    size_t count = 0, done = 0, anchor_column = 0, before_anchor = 0;
    FOR_EACH_MARKED(column, ballot)
    {
        const int32_t *votes = ballot->votes + column * ballot->width;
        copies += votes[COPIES];
        if (2 * votes[EDITS] < GREATER(copies, 1))
            continue;
        struct choice choice = choose(ballot, model, votes, copies, motif->forwards[column]);
        if (!choice.inserted && choice.own == motif->forwards[column])
            continue;
        if (!done) {
            consensus->anchor = middle_of_longest_match(&consensus->traceback, length);
            before_anchor = anchor_column =
                column_of(consensus->anchor.position + consensus->anchor.diagonal, motif->period);
        }
        memcpy(columns + count, motif->forwards + done, column - done);
        count += column - done;
        done = column + 1;
        if (choice.inserted)
            columns[count++] = choice.inserted;
        if (choice.own)
            columns[count++] = choice.own;
        before_anchor += choice.inserted && column <= anchor_column;
        before_anchor -= !choice.own && column < anchor_column;
    }
    if (done)
        memcpy(columns + count, motif->forwards + done, motif->period - done);
    consensus->columns.count = count += motif->period - done;
    consensus->anchor.diagonal = (int32_t)((ptrdiff_t)before_anchor - consensus->anchor.position);
    consensus->has_changed =
        done && count && (count != motif->period || memcmp(columns, motif->forwards, count) != 0);
}

bool abelrun_consensus(struct consensus *consensus, const struct window *window,
                       const struct motif *motif, struct span span, int32_t diagonal)
{
    const struct model *model = window->model;
    const uint8_t *letters = window->letters + span.from;
    struct traceback *traceback = &consensus->traceback;
    size_t period = motif->period, size = model->settings->alphabet.size,
           width = BY_LETTER + 2 * size, words = period / 64 + 1;
    uint32_t first_column = column_of(span.from + diagonal, motif->period);
    ptrdiff_t length = span_length(span);
    if (!abelrun_traceback(traceback, model->settings->kernels, motif, letters, length,
                           first_column) ||
        !ARRAY_RESERVE(&consensus->votes, period * width) ||
        !ARRAY_RESERVE(&consensus->marks, words) || !ARRAY_RESERVE(&consensus->columns, 2 * period))
        return false;
    struct ballot ballot = {memset(consensus->votes.items, 0, period * width * sizeof(int32_t)),
                            memset(consensus->marks.items, 0, words * sizeof(uint64_t)), size,
                            width, motif->period};
    count_votes(&ballot, traceback, model, letters,
                (struct span){first_column, length + traceback->last_diagonal});
    pool_indels(&ballot);
    consensus->anchor = (struct anchor){0};
    revise_columns(consensus, &ballot, model, motif, length);
    consensus->anchor.position += span.from;
    consensus->anchor.diagonal -= (int32_t)span.from;
    return true;
}

void abelrun_consensus_free(struct consensus *consensus)
{
    free(consensus->columns.items);
    free(consensus->votes.items);
    free(consensus->marks.items);
    abelrun_traceback_free(&consensus->traceback);
}
