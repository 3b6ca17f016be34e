#include "library/loci/describe/copies.h"

bool abelrun_copies_fill(struct copies *copies, const abelrun_alignment *alignment, uint32_t period,
                         const uint8_t *letters, const uint8_t *code)
{
    copies->period = period;
    copies->cells.count = 0;
    uint64_t inserted = 0;
    struct move move;
    for (struct reading reading = reading_of(alignment); read_move(&reading, &move);) {
        if (move.operation == ABELRUN_INSERTION) {
            inserted += move.length;
            continue;
        }
        if (!ARRAY_RESERVE(&copies->cells, copies->cells.count + move.length))
            return false;
        for (uint64_t i = 0; i < move.length; i++, inserted = 0)
            copies->cells.items[copies->cells.count++] =
                (uint16_t)((takes_letters(move.operation) ? code[letters[move.offset + i]]
                                                          : DELETED) |
                           (is_match(move.operation) && !inserted ? 0U : DIFFERS) |
                           LESSER(inserted, UINT16_MAX / ONE_INSERTED) * ONE_INSERTED);
    }
    return true;
}

void abelrun_compare_adjacent(const struct copies *copies, abelrun_details *details)
{
    const uint16_t *cells = copies->cells.items;
    for (size_t i = copies->period; i < copies->cells.count; i++) {
        int one = cells[i - copies->period], other = cells[i];
        details->adjacent_indels += (uint64_t)abs(one / ONE_INSERTED - other / ONE_INSERTED);
        one &= CELL_LETTER;
        other &= CELL_LETTER;
        if (one == DELETED || other == DELETED)
            details->adjacent_indels += one != other;
        else
            ++*(one == other ? &details->adjacent_matches : &details->adjacent_mismatches);
    }
}
