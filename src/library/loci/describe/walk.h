/* Reads the steps of an alignment as a table of copies would show them. There a column is passed
 * only once, so after a jump backwards the letters count as inserted until they reach new columns.
 */
#ifndef ABELRUN_LOCI_WALK_H
#define ABELRUN_LOCI_WALK_H

#include "abelrun.h"
#include "library/common/array.h"

/* Columns are counted without wrapping, from the start of the copy that the locus begins in. */
struct walk {
    uint64_t offset; /* of the next letter, in the locus */
    uint64_t column; /* the first that has not been passed */
    uint64_t behind; /* how far the path is before that */
};

/* Letters, columns or both, that one operation takes. It is never a jump, and may be empty. */
struct move {
    abelrun_operation operation;
    uint64_t length;
    uint64_t offset, column; /* before it */
};

static inline bool takes_letters(abelrun_operation operation)
{
    return operation != ABELRUN_DELETION && operation != ABELRUN_JUMP_BACK;
}

static inline bool is_match(abelrun_operation operation)
{
    return operation == ABELRUN_MATCH || operation == ABELRUN_ALLOWED;
}

/* Takes from `step` its next move, and shortens it by that. */
static inline struct move next_move(struct walk *walk, abelrun_step *step)
{
    struct move move = {(abelrun_operation)step->operation, step->length, walk->offset,
                        walk->column};
    if (move.operation == ABELRUN_JUMP_BACK) {
        walk->behind += move.length;
        move = (struct move){ABELRUN_INSERTION, step->length = 0, move.offset, move.column};
    } else if (move.operation != ABELRUN_INSERTION && walk->behind) {
        uint32_t passed = (uint32_t)LESSER(move.length, walk->behind);
        walk->behind -= passed;
        step->length -= passed;
        move.length = takes_letters(move.operation) * passed;
        move.operation = ABELRUN_INSERTION;
    } else {
        step->length = 0;
    }
    walk->offset += takes_letters(move.operation) * move.length;
    walk->column += (move.operation != ABELRUN_INSERTION) * move.length;
    return move;
}

/* The offset in the locus at which a move reaches one of its columns. */
static inline uint64_t offset_at(struct move move, uint64_t column)
{
    return move.offset + takes_letters(move.operation) * (column - move.column);
}

/* Goes through a whole alignment. */
struct reading {
    const abelrun_step *next, *end;
    abelrun_step step;
    struct walk walk;
};

static inline struct reading reading_of(const abelrun_alignment *alignment)
{
    return (struct reading){alignment->steps, alignment->steps + alignment->step_count,
                            .walk.column = alignment->first_column};
}

/* Skips empty moves. False after the last. */
static inline bool read_move(struct reading *reading, struct move *move)
{
    for (move->length = 0; !move->length; *move = next_move(&reading->walk, &reading->step)) {
        if (!reading->step.length && reading->next == reading->end)
            return false;
        reading->step = reading->step.length ? reading->step : *reading->next++;
    }
    return true;
}

/* In letters. An outside position counts as a substitution. */
struct edit_counts {
    uint64_t substitutions, insertions, deletions;
};

static inline void count_move(struct edit_counts *counts, struct move move)
{
    counts->insertions += (move.operation == ABELRUN_INSERTION) * move.length;
    counts->deletions += (move.operation == ABELRUN_DELETION) * move.length;
    counts->substitutions +=
        ((move.operation == ABELRUN_SUBSTITUTION) | (move.operation == ABELRUN_UNKNOWN)) *
        move.length;
}

#endif
