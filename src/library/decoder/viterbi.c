/* A state is a motif, a column and an error level, and a row has the best score of each state after
 * some letters. No band and no threshold leaves a state out, so the result is the best there is.
 *
 * Only one row in about the square root of their number is kept. The traceback works out the rows
 * between two of those again, and at each step looks for the state that gives the score at hand. */
#include "library/decoder/viterbi.h"

/* Columns between two questions whether to stop. They take a few milliseconds. */
#define COLUMNS_BETWEEN_STOPS 32768

typedef struct {
    int64_t of[LEVELS];
} by_level;

/* The best explanation of the letters before a position, and the state in which it ends there. */
struct best {
    int64_t saved;
    const struct candidate *motif; /* NULL for the background */
    uint32_t column, level;
};

struct table {
    const candidate_list *motifs;
    const struct strand *strand;
    struct stopper *stopper;
    bool is_stopped; /* and the rows are then void */
    struct price_sums prices;
    struct best *best; /* by position */

    size_t width, stride; /* the columns of all motifs, and the rows between two that are kept */
    by_level *kept, *recent;
    ptrdiff_t first_recent;
    by_level *spare;   /* a row */
    int64_t *unrolled; /* three copies of the longest motif */
};

/* What a locus has at its start, before the fee of its level. */
static int64_t start_score(const struct table *table, const struct candidate *motif, ptrdiff_t at)
{
    if (table->strand->letters[at] == OUTSIDE)
        return IMPOSSIBLE;
    return table->best[at].saved - TUNING.locus_bits * BIT - motif->fixed_bits -
           half_motif_at(&table->prices, at, motif->paid_columns);
}

/* The scores of one motif after the letter at a position, as a match or with an edit. */
static void take_letter(const struct table *table, const struct candidate *motif, ptrdiff_t at,
                        const by_level *before, by_level *after)
{
    const struct price *prices = prices_of(motif);
    const int64_t gain = price_before(&table->prices, at + 1) - price_before(&table->prices, at) -
                         motif->letter_bits;
    for (size_t column = 0, last = period_of(motif) - 1; column < period_of(motif);
         last = column++) {
        bool is_wrong = !fits(table->strand->letters[at], motif->alignment.motif.columns[last]);
        for (size_t level = 0; level < LEVELS; level++)
            after[column].of[level] =
                gain - prices[level].letter +
                GREATER(before[last].of[level] - is_wrong * prices[level].edit,
                        before[column].of[level] - prices[level].edit);
    }
}

static int64_t change_price(const struct candidate *motif, size_t from, size_t to)
{
    return from == to ? 0 : TUNING.change_bits * BIT + prices_of(motif)[to].section;
}

/* Lets a section start in each column, after one at another level or with this score. */
static void start_sections(const struct candidate *motif, by_level *row, int64_t fresh)
{
    for (by_level *scores = row; scores < row + period_of(motif); scores++) {
        int64_t best = fresh;
        for (size_t level = 0; level < LEVELS; level++)
            best = GREATER(best, scores->of[level] - TUNING.change_bits * BIT);
        for (size_t level = 0; level < LEVELS; level++)
            scores->of[level] = GREATER(scores->of[level], best - prices_of(motif)[level].section);
    }
}

/* Deletions and jumps. A jump pays one more edit after every few columns, so the best one to a
 * column is from the nearest few, or goes on from the best one to a column that far away. */
static void skip_columns(const struct candidate *motif, by_level *row, size_t level, int64_t *jumps)
{
    const ptrdiff_t period = period_of(motif), step = TUNING.jump_columns;
    const int64_t edit = prices_of(motif)[level].edit;
    const bool has_jumps = period > TUNING.jump_edits;
    for (ptrdiff_t column = 0; has_jumps && column < period; column++) {
        int64_t best = IMPOSSIBLE;
        for (ptrdiff_t near = column - step + 1; near < column + step; near++)
            best = GREATER(best, row[near + period * ((near < 0) - (near >= period))].of[level]);
        jumps[column] = jumps[period + column] = jumps[2 * period + column] = best;
    }
    for (ptrdiff_t i = step; has_jumps && i < 2 * period; i++)
        jumps[i] = GREATER(jumps[i], jumps[i - step] - edit);
    for (ptrdiff_t i = 3 * period - step - 1; has_jumps && i >= period; i--)
        jumps[i] = GREATER(jumps[i], jumps[i + step] - edit);

    int64_t deleted = IMPOSSIBLE;
    for (int lap = 0; lap < 2; lap++)
        for (by_level *scores = row; scores < row + period; scores++)
            deleted = scores->of[level] = GREATER(scores->of[level], deleted - edit);
    for (ptrdiff_t column = 0; has_jumps && column < period; column++)
        row[column].of[level] =
            GREATER(row[column].of[level], jumps[period + column] - TUNING.jump_edits * edit);
}

static void end_loci(struct table *table, const struct candidate *motif, ptrdiff_t at,
                     const by_level *row)
{
    const int64_t price = half_motif_at(&table->prices, at, -(ptrdiff_t)motif->paid_columns);
    for (uint32_t column = 0; column < period_of(motif); column++)
        for (uint32_t level = 0; level < LEVELS; level++)
            if (row[column].of[level] - price > table->best[at].saved)
                table->best[at] =
                    (struct best){row[column].of[level] - price, motif, column, level};
}

/* The row at a position, from the one before. At position 0 there is none before. */
static void fill_row(struct table *table, ptrdiff_t at, const by_level *before, by_level *row)
{
    const struct candidate *first = table->motifs->items, *end = first + table->motifs->count;
    table->best[at] = (struct best){at ? table->best[at - 1].saved : 0};
    for (size_t i = 0; !at && i < table->width * LEVELS; i++)
        row[i / LEVELS].of[i % LEVELS] = IMPOSSIBLE;
    size_t column = 0;
    for (const struct candidate *motif = first; at && motif < end; column += period_of(motif++)) {
        take_letter(table, motif, at - 1, before + column, row + column);
        if (table->strand->letters[at - 1] != OUTSIDE)
            end_loci(table, motif, at, row + column);
    }
    for (const struct candidate *motif = first; motif < end; row += period_of(motif++)) {
        start_sections(motif, row, IMPOSSIBLE);
        for (size_t level = 0; level < LEVELS; level++)
            skip_columns(motif, row, level, table->unrolled);
        start_sections(motif, row, start_score(table, motif, at));
    }
}

static bool goes_on(struct table *table)
{
    struct stopper *stopper = table->stopper;
    if (stopper->stop && !table->is_stopped &&
        (stopper->columns += table->width) >= COLUMNS_BETWEEN_STOPS) {
        stopper->columns = 0;
        table->is_stopped = stopper->stop(stopper->context);
    }
    return !table->is_stopped;
}

/* Works out the recent rows from a kept one, up to the next kept one. */
static void fill_recent(struct table *table, ptrdiff_t first)
{
    const size_t width = table->width;
    const ptrdiff_t last = LESSER(first + (ptrdiff_t)table->stride, table->strand->length);
    by_level *kept = table->kept + (size_t)first / table->stride * width, *row = table->recent;
    memcpy(row, kept, width * sizeof *row);
    for (ptrdiff_t at = first + 1; at <= last && goes_on(table); at++, row += width)
        fill_row(table, at, row, row + width);
    memcpy(kept + width, row, width * sizeof *row);
    table->first_recent = first;
}

/* The scores of one motif. Positions must be asked for from right to left. */
static const by_level *row_at(struct table *table, ptrdiff_t at, const struct candidate *motif)
{
    if (at < table->first_recent)
        fill_recent(table, at - at % (ptrdiff_t)table->stride);
    const by_level *row = table->recent + (size_t)(at - table->first_recent) * table->width;
    for (const struct candidate *earlier = table->motifs->items; earlier < motif; earlier++)
        row += period_of(earlier);
    return row;
}

/* The cheapest way to move so many columns on. */
static int32_t shift_for(uint32_t columns, uint32_t period)
{
    int32_t on = (int32_t)columns, back = on - (int32_t)period;
    return gap_weight(on) <= gap_weight(back) ? on : back;
}

/* Moves a state back over the changes of level and the gap that give it its score. `taken` has the
 * scores before those. Returns the gap's shift. */
static int32_t undo_gap(struct best *state, const by_level *taken)
{
    const uint32_t period = period_of(state->motif);
    for (uint32_t columns = 0; columns < period; columns++) {
        const uint32_t column = (state->column + period - columns) % period;
        const int32_t shift = shift_for(columns, period);
        for (uint32_t levels = 0; levels < LEVELS * LEVELS; levels++) {
            uint32_t before = levels % LEVELS, during = levels / LEVELS;
            if (taken[column].of[before] - change_price(state->motif, before, during) -
                    gap_weight(shift) * prices_of(state->motif)[during].edit -
                    change_price(state->motif, during, state->level) ==
                state->saved) {
                *state = (struct best){0, state->motif, column, before};
                return shift;
            }
        }
    }
    INVARIANT(false);
    return 0;
}

/* Of the locus that ends at a position. */
static bool trace_locus(struct table *table, ptrdiff_t end, struct alignment *alignment,
                        edit_list *edits)
{
    struct best state = table->best[end];
    const struct candidate *motif = state.motif;
    const struct price *prices = prices_of(motif);
    bool has_memory = true;
    edits->count = 0;
    for (ptrdiff_t at = end - 1;; at--) {
        const by_level *row = row_at(table, at, motif);
        if (table->is_stopped)
            break;
        const uint32_t last = (state.column ? state.column : period_of(motif)) - 1;
        bool is_wrong = !fits(table->strand->letters[at], motif->alignment.motif.columns[last]);
        bool is_inserted = row[state.column].of[state.level] - prices[state.level].edit >
                           row[last].of[state.level] - is_wrong * prices[state.level].edit;
        if (is_wrong || is_inserted)
            has_memory &= ARRAY_PUSH(edits, letter_edit(at, is_inserted));
        state.column = is_inserted ? state.column : last;
        state.saved = row[state.column].of[state.level];
        if (state.saved == start_score(table, motif, at) - prices[state.level].section) {
            alignment->span.from = at;
            alignment->diagonal = (ptrdiff_t)state.column - at;
            break;
        }
        take_letter(table, motif, at - 1, row_at(table, at - 1, motif), table->spare);
        if (table->is_stopped)
            break;
        int32_t shift = undo_gap(&state, table->spare);
        if (shift)
            has_memory &= ARRAY_PUSH(edits, gap_edit(at, shift));
    }
    ARRAY_REVERSE(struct edit, edits->items, edits->count);
    return has_memory && !table->is_stopped && alignment_end(alignment, end, edits);
}

static bool trace_back(struct table *table, struct arena *arena, candidate_list *found)
{
    edit_list edits = {0};
    bool has_memory = true;
    for (ptrdiff_t at = table->strand->length; at > 0 && has_memory;) {
        if (!table->best[at].motif) {
            at--;
            continue;
        }
        struct candidate part = *table->best[at].motif;
        has_memory = trace_locus(table, at, &part.alignment, &edits) &&
                     abelrun_alignment_copy_to(&part.alignment, table->strand, arena) &&
                     ARRAY_PUSH(found, part);
        at = part.alignment.span.from;
    }
    free(edits.items);
    return has_memory;
}

abelrun_status abelrun_viterbi(const candidate_list *motifs, struct stopper *stopper,
                               struct arena *arena, candidate_list *found)
{
    struct table table = {motifs, motifs->items->alignment.strand, stopper};
    const size_t length = (size_t)table.strand->length;
    for (size_t i = 0; i < motifs->count; i++)
        table.width += period_of(&motifs->items[i]);
    INVARIANT(table.width > 0);
    table.stride = (size_t)sqrt((double)length) + 1;
    table.best = calloc(length + 1, sizeof *table.best);
    table.kept = calloc(2 * table.stride + 3, table.width * sizeof(by_level));
    table.unrolled = calloc(3 * table.width, sizeof *table.unrolled);
    bool has_memory =
        table.best && table.kept && table.unrolled &&
        abelrun_price_sums_set(&table.prices, table.strand, (struct span){0, (ptrdiff_t)length});
    if (has_memory) {
        table.recent = table.kept + (table.stride + 1) * table.width;
        table.spare = table.recent + (table.stride + 1) * table.width;
        fill_row(&table, 0, NULL, table.kept);
        for (size_t first = 0; first < length && !table.is_stopped; first += table.stride)
            fill_recent(&table, (ptrdiff_t)first);
        has_memory = !table.is_stopped && trace_back(&table, arena, found);
    }
    free(table.best);
    free(table.kept);
    free(table.unrolled);
    price_sums_free(&table.prices);
    return table.is_stopped ? ABELRUN_STOPPED : has_memory ? ABELRUN_OK : ABELRUN_NO_MEMORY;
}
