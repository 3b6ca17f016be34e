/* A tandem locus: each copy under the motif, column by column. A substitution is in lower case, a
 * deletion is a dash, and an insertion is noted beside its row. A long motif is shown in panels. */
#include <ctype.h>

#include "library/common/array.h"
#include "library/common/decimal.h"
#include "library/common/kinds.h"
#include "library/loci/describe/walk.h"
#include "program/show/view.h"

struct insertion {
    uint64_t offset;
    uint32_t count, column;
};

struct copy {
    uint64_t offset;
    size_t first_insertion;
    bool is_exact;
};

struct table {
    const struct view *view;
    const uint8_t *letters;
    ARRAY(struct copy) copies;
    ARRAY(uint8_t) cells; /* a period for each copy */
    ARRAY(struct insertion) insertions;
};

/* The row of the copy that holds a column. NULL if out of memory. */
static struct copy *copy_at(struct table *table, uint64_t column, uint64_t offset)
{
    const abelrun_run *run = table->view->run;
    if (column == table->cells.count || !table->copies.count) {
        if (!ARRAY_RESERVE(&table->cells, table->cells.count + run->period) ||
            !ARRAY_PUSH(&table->copies, ((struct copy){offset, table->insertions.count,
                                                       column % run->period == 0})))
            return NULL;
        memset(table->cells.items + table->cells.count, ' ', run->period);
        table->cells.count += run->period;
    }
    return &table->copies.items[table->copies.count - 1];
}

static bool add_insertion(struct table *table, struct move move)
{
    const uint32_t period = table->view->run->period;
    const uint32_t column =
        move.column == table->cells.count ? period : (uint32_t)(move.column % period);
    if (table->insertions.count) {
        struct insertion *last = &table->insertions.items[table->insertions.count - 1];
        if (last->offset + last->count == move.offset && last->column == column)
            return last->count += (uint32_t)move.length;
    }
    return ARRAY_PUSH(&table->insertions,
                      ((struct insertion){move.offset, (uint32_t)move.length, column}));
}

static bool take_move(struct table *table, struct move move)
{
    for (uint64_t column = move.column; column < move.column + move.length; column++) {
        uint64_t offset = offset_at(move, column);
        /* Letters inserted after a reversal's last column begin no copy. */
        if (is_reversal(table->view->run) &&
            column == table->view->run->copies * table->view->run->period)
            return add_insertion(table, move);
        struct copy *copy = copy_at(table, column, offset);
        if (!copy)
            return false;
        copy->is_exact &= move.operation == ABELRUN_MATCH;
        if (move.operation == ABELRUN_INSERTION)
            return add_insertion(table, move);
        uint8_t letter = takes_letters(move.operation) ? table->letters[offset] : '-';
        table->cells.items[column] =
            (uint8_t)(is_match(move.operation) ? toupper(letter) : tolower(letter));
    }
    return true;
}

static void write_copy(const struct table *table, size_t index, size_t from, size_t to)
{
    const struct view *view = table->view;
    const struct copy *copy = &table->copies.items[index];
    const uint8_t *cells = table->cells.items + index * view->run->period;
    bool is_last = index + 1 == table->copies.count;
    size_t number = index + !view->run->head, end = to;
    char label[28], *label_end = put_decimal(label, number);
    uint64_t offset = copy->offset;
    /* A turned copy is read from its last letter. */
    if (is_reversal(view->run)) {
        const abelrun_copy *own = &view->run->copy_list[index];
        label_end = stpcpy(label_end, own->orientation == '+' ? " ->" : " <-");
        offset = own->orientation == '+' ? own->start : own->end - 1;
    }
    *label_end = '\0';
    while (end > from && cells[end - 1] == ' ')
        end--;
    const size_t last_insertion = is_last ? table->insertions.count : copy[1].first_insertion;
    if (end == from && (from > 0 || copy->first_insertion == last_insertion))
        return;
    begin_row(view,
              !number                      ? "head"
              : is_last && view->run->tail ? "tail"
                                           : label,
              from ? NO_POSITION : offset);
    write_letters(view, cells + from, end - from);
    for (size_t i = copy->first_insertion; i < last_insertion; i++) {
        const struct insertion *insertion = &table->insertions.items[i];
        if (insertion->column < from || LESSER(insertion->column, view->run->period - 1) >= to)
            continue;
        write_text(view->writer, "  +");
        for (size_t j = 0; j < insertion->count; j++)
            write_format(view->writer, "%c", tolower(table->letters[insertion->offset + j]));
        write_format(view->writer, " before %u", (unsigned)insertion->column + 1);
    }
    write_text(view->writer, "\n");
}

/* Of a row of exact copies only the first is shown, and of many rows only the first and last. */
static void write_panel(const struct table *table, size_t from, size_t to)
{
    const struct view *view = table->view;
    const struct copy *copies = table->copies.items;
    size_t count = table->copies.count, last = count - LESSER(count, LAST_BLOCKS);
    if (view->run->period > ROW_LETTERS)
        write_format(view->writer, "%8s  %zu-%zu\n", "columns", from + 1, to);
    begin_row(view, "motif", NO_POSITION);
    write_letters(view, (const uint8_t *)view->run->motif + from, to - from);
    write_text(view->writer, "\n");
    for (size_t i = 0, rows = 0, next; i < count; i = next, rows++) {
        write_copy(table, i, from, to);
        for (next = i + 1;
             copies[i].is_exact && !is_reversal(view->run) && next < last && copies[next].is_exact;)
            next++;
        bool is_too_long = rows + 1 >= FIRST_BLOCKS_OF_LOCUS && next < last;
        next = is_too_long ? last : next;
        if (view->in_full || next <= i + 2)
            next = i + 1;
        else
            write_omission(view, next - i - 1, is_too_long ? "blocks" : "exact blocks");
    }
}

bool write_copies(const struct view *view, const uint8_t *letters)
{
    struct table table = {view, letters};
    bool has_memory = true;
    struct move move;
    for (struct reading reading = reading_of(view->run->alignment);
         has_memory && read_move(&reading, &move);)
        has_memory = take_move(&table, move);
    size_t period = view->run->period,
           shown = view->in_full ? period : LESSER(period, MOST_ROWS * ROW_LETTERS);
    for (size_t from = 0; has_memory && from < shown; from += ROW_LETTERS)
        write_panel(&table, from, LESSER(from + ROW_LETTERS, period));
    if (shown < period)
        write_omission(view, period - shown, "columns");
    free(table.copies.items);
    free(table.cells.items);
    free(table.insertions.items);
    return has_memory;
}

bool show_tandem(const struct view *view)
{
    write_text(view->writer, "\n");
    return write_copies(view, view->letters);
}
