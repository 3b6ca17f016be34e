/* A reversal: its copies in one direction, as those of a tandem locus. A pair also has its arms
 * side by side as they are written, the second from its last letter, with a bar between those that
 * pair. */
#include <ctype.h>
#include <inttypes.h>

#include "library/common/invariant.h"
#include "library/common/kinds.h"
#include "library/loci/describe/walk.h"
#include "program/show/view.h"

/* One letter of each arm, or a dash. */
struct rung {
    uint8_t letters[2];
    bool is_paired;
};

typedef ARRAY(struct rung) rung_list;

/* For each letter that the alignment takes, twice its column in its copy, plus one unless it is
 * inserted. */
static void place_letters(const abelrun_run *pair, uint64_t *places)
{
    struct move move;
    for (struct reading reading = reading_of(pair->alignment); read_move(&reading, &move);) {
        const bool is_inserted = move.operation == ABELRUN_INSERTION;
        for (uint64_t i = 0; takes_letters(move.operation) && i < move.length; i++) {
            const uint64_t column = move.column + (is_inserted ? 0 : i),
                           first = move.offset + i < pair->copy_list->end ? 0 : pair->period;
            places[move.offset + i] = 2 * (GREATER(column, first) - first) + !is_inserted;
        }
    }
}

static bool list_rungs(const struct view *view, const uint8_t *joined, size_t count,
                       rung_list *rungs)
{
    const abelrun_run *pair = view->run;
    const uint8_t *code = view->settings->alphabet.code,
                  *last = view->letters + pair->copy_list[1].end - 1;
    const size_t half = pair->copy_list->end;
    INVARIANT(count > 0);
    uint64_t *places = calloc(count, sizeof *places);
    const bool has_memory = places && ARRAY_RESERVE(rungs, count);
    if (has_memory)
        place_letters(pair, places);
    for (size_t left = 0, right = half; has_memory && (left < half || right < count);) {
        const bool takes_left = left < half && (right == count || places[left] <= places[right]),
                   takes_right = right < count && (left == half || places[right] <= places[left]);
        rungs->items[rungs->count++] = (struct rung){
            {takes_left ? view->letters[left] : '-', takes_right ? *(last - (right - half)) : '-'},
            takes_left && takes_right && code[joined[left]] == code[joined[right]] &&
                view->settings->alphabet.membership.of[joined[left]]};
        left += takes_left;
        right += takes_right;
    }
    free(places);
    return has_memory;
}

/* `taken` counts each arm's letters so far. */
static void write_rungs(const struct view *view, const struct rung *rungs, size_t count,
                        uint64_t taken[2])
{
    uint8_t rows[3][ROW_LETTERS];
    const uint64_t offsets[] = {taken[0], view->run->copy_list[1].end - 1 - taken[1]};
    size_t bars = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t arm = 0; arm < 2; arm++) {
            rows[arm][i] = (uint8_t)toupper(rungs[i].letters[arm]);
            taken[arm] += rungs[i].letters[arm] != '-';
        }
        rows[2][i] = rungs[i].is_paired ? '|' : ' ';
        bars = rungs[i].is_paired ? i + 1 : bars;
    }
    begin_row(view, "left", offsets[0]);
    write_letters(view, rows[0], count);
    write_text(view->writer, "\n");
    if (bars)
        begin_row(view, "", NO_POSITION);
    write_bytes(view->writer, rows[2], bars);
    write_text(view->writer, "\n");
    begin_row(view, "right", offsets[1]);
    write_letters(view, rows[1], count);
    write_text(view->writer, "\n");
}

static bool write_arms(const struct view *view, const uint8_t *joined, size_t count)
{
    rung_list rungs = {0};
    const bool has_memory = list_rungs(view, joined, count, &rungs);
    const size_t shown = view->in_full ? rungs.count : LESSER(rungs.count, MOST_ROWS * ROW_LETTERS);
    uint64_t taken[2] = {0};
    for (size_t done = 0; done < shown; done += ROW_LETTERS)
        write_rungs(view, rungs.items + done, LESSER(shown - done, ROW_LETTERS), taken);
    if (shown < rungs.count)
        write_omission(view, rungs.count - shown, "columns");
    free(rungs.items);
    return has_memory;
}

bool show_reversal(const struct view *view)
{
    const abelrun_run *run = view->run;
    const abelrun_copy *copies = run->copy_list;
    uint8_t *joined = calloc(run->end - run->start, 1);
    size_t count = 0;
    if (!joined)
        return false;
    for (size_t i = 0; i < run->copies; i++)
        for (uint64_t offset = 0; offset < copies[i].end - copies[i].start; offset++)
            joined[count++] = letter_of_copy(run, i, view->letters, offset);
    write_format(view->writer, "  spacer %" PRIu64 "\n", longest_spacer(run));
    const bool has_memory =
        write_copies(view, joined) && (run->copies > 2 || write_arms(view, joined, count));
    if (run->copies == 2)
        write_part(view, "spacer", copies->end, copies[1].start - copies->end, "");
    free(joined);
    return has_memory;
}
