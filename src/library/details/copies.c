#include "library/details/copies.h"

struct filling {
    struct copies *copies;
    abelrun_details *details;
    const uint8_t *letters, *code;
    uint64_t next_column, next_copy; /* the columns of the next cell, and of the next start */
    unsigned inserted;               /* before the next cell */
};

static bool note_start(struct filling *filling, uint64_t offset)
{
    if (filling->next_column < filling->next_copy)
        return true;
    filling->next_copy += filling->copies->period;
    return ARRAY_PUSH(&filling->copies->starts, offset);
}

static bool add_cell(struct filling *filling, uint64_t offset, unsigned cell)
{
    if (filling->inserted)
        cell |= DIFFERS | LESSER(filling->inserted, UINT16_MAX / ONE_INSERTED) * ONE_INSERTED;
    bool has_memory =
        note_start(filling, offset) && ARRAY_PUSH(&filling->copies->cells, (uint16_t)cell);
    filling->inserted = 0;
    filling->next_column++;
    return has_memory;
}

static bool take_letter(void *context, const struct traced *traced)
{
    struct filling *filling = context;
    for (; filling->next_column < traced->column; filling->details->deletions++)
        if (!add_cell(filling, traced->offset, DELETED | DIFFERS))
            return false;
    if (traced->is_inserted) {
        filling->details->insertions++;
        filling->inserted++;
        return note_start(filling, traced->offset);
    }
    filling->details->substitutions += !traced->is_match;
    return add_cell(filling, traced->offset,
                    filling->code[filling->letters[traced->offset]] |
                        (traced->is_match ? 0U : DIFFERS));
}

static void compare_adjacent(const struct copies *copies, abelrun_details *details)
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

bool abelrun_copies_align(struct copies *copies, struct tracer *tracer, const abelrun_run *locus,
                          const uint8_t *letters, abelrun_details *details)
{
    copies->period = locus->period;
    copies->cells.count = copies->starts.count = 0;
    uint64_t first = first_column_of(locus);
    struct filling filling = {copies,  details,
                              letters, tracer->model->settings->alphabet.code,
                              first,   first ? locus->period : 0};
    if (!abelrun_trace_locus(tracer, locus, letters, take_letter, &filling))
        return false;
    compare_adjacent(copies, details);
    return true;
}
