/* Follows a path one letter or column at a time, as docs/details.md describes it. */
#include "loci_oracle.h"

/* What a path shows. */
struct path {
    ARRAY(uint64_t) boundaries; /* the letters before each column 0 that it reaches anew */
    uint64_t substitutions, insertions, deletions;
    uint64_t length, end_column; /* the second is past the furthest that it has taken */
    bool spells_letters;
};

static bool is_same_letter(const struct record *record, uint64_t position, char letter)
{
    const char *alphabet = record->alphabet ? record->alphabet : "ACGT";
    char own = record->letters[position];
    return letter == (strchr(alphabet, own) ? own : record->alphabet ? 'X' : 'N');
}

static struct path follow(const struct record *record, const abelrun_run *locus)
{
    const abelrun_alignment *alignment = locus->alignment;
    const char *other = alignment->letters;
    struct path path = {.end_column = alignment->first_column, .spells_letters = true};
    int64_t column = alignment->first_column, period = locus->period;
    if (!column && !ARRAY_PUSH(&path.boundaries, 0))
        abort();
    for (const abelrun_step *step = alignment->steps;
         step < alignment->steps + alignment->step_count; step++) {
        const char operation = step->operation;
        column -= operation == 'B' ? step->length : 0;
        for (uint32_t i = 0; operation != 'B' && i < step->length; i++) {
            const bool is_new = operation != 'I' && column == (int64_t)path.end_column;
            if (operation != 'D') {
                const char due = (char)(locus->motif
                                            ? locus->motif[(column % period + period) % period]
                                            : 0),
                           letter = (char)(operation == '=' ? due : *other++);
                path.spells_letters &=
                    !letter || is_same_letter(record, locus->start + path.length, letter);
                path.spells_letters &= operation != 'X' || letter != due;
                path.length++;
            }
            path.insertions += !is_new && operation != 'D';
            path.deletions += is_new && operation == 'D';
            path.substitutions += is_new && (operation == 'X' || operation == 'M');
            column += operation != 'I';
            path.end_column += is_new;
            if (is_new && column % period == 0 && !ARRAY_PUSH(&path.boundaries, path.length))
                abort();
        }
    }
    path.spells_letters &= !*other && path.length == locus->end - locus->start;
    return path;
}

/* The letters at an end count as a block if they are as many as one has, or if they lack at most
 * one column for each 16 edits of a copy. */
static bool counts_as_block(const struct path *path, uint64_t period, uint64_t letters,
                            uint64_t lacking)
{
    uint64_t edits = path->substitutions + path->insertions + path->deletions;
    return letters >= period || (letters && 16 * lacking * path->length <= edits * period);
}

static bool has_its_blocks(const struct path *path, const abelrun_run *locus)
{
    const uint64_t period = GREATER(locus->period, 1), count = path->boundaries.count,
                   first_column = locus->alignment->first_column;
    if (!count)
        return locus->copies == (path->length >= period) && !locus->tail;
    uint64_t head = path->boundaries.items[0],
             tail = path->length - path->boundaries.items[count - 1];
    bool has_two_copies = !first_column && count == 2 && tail && path->length >= 2 * period;
    bool takes_head = counts_as_block(path, period, head, first_column),
         takes_tail = counts_as_block(path, period, tail, period - path->end_column % period) ||
                      has_two_copies;
    return locus->head == (takes_head ? 0 : head) && locus->tail == (takes_tail ? 0 : tail) &&
           locus->copies == count - 1 + takes_head + takes_tail;
}

const char *oracle_path_fault(const struct record *record, const abelrun_run *locus)
{
    struct path path = follow(record, locus);
    uint64_t edits = path.substitutions + path.insertions + path.deletions,
             longer = GREATER(path.length, path.end_column - locus->alignment->first_column);
    abelrun_vector vector = locus->vector;
    const char *fault = NULL;
    if (!path.spells_letters || !longer)
        fault = "its path spells other letters";
    else if (locus->identity_tenths != 1000 * (longer - LESSER(longer, edits)) / longer)
        fault = "its identity is not its path's";
    else if (!has_its_blocks(&path, locus))
        fault = "its head, tail or copies are not its path's";
    else if (locus->motif && (abelrun_vector_from_motif(&vector, locus->motif) != ABELRUN_OK ||
                              abelrun_vector_compare(&vector, &locus->vector) != 0))
        fault = "its vector is not its motif's";
    free(path.boundaries.items);
    return fault;
}

static bool unfolds_to(const char *structure, const char *letters, uint64_t length)
{
    const char *end = letters + length;
    while (*structure) {
        const bool is_row = *structure == '(';
        const char *unit = structure + is_row;
        const size_t size = is_row ? strcspn(unit, ")") : 1;
        char *next = (char *)unit + 1;
        for (long copies = is_row ? strtol(unit + size + 1, &next, 10) : 1; copies > 0;
             copies--, letters += size)
            if (letters + size > end || memcmp(letters, unit, size) != 0)
                return false;
        structure = next;
    }
    return letters == end;
}

const char *oracle_details_fault(const struct record *record, const abelrun_run *locus,
                                 const abelrun_details *details)
{
    struct path path = follow(record, locus);
    const char *fault = NULL;
    for (size_t i = 1, next = 0; i < details->block_count; i++) {
        while (next < path.boundaries.count &&
               path.boundaries.items[next] != details->boundaries[i])
            next++;
        fault = next < path.boundaries.count ? fault : "a block is not its path's";
    }
    if (details->block_count != locus->copies)
        fault = "it has more or fewer blocks than copies";
    if (details->substitutions != path.substitutions || details->insertions != path.insertions ||
        details->deletions != path.deletions)
        fault = "its edits are not its path's";
    if (locus->motif &&
        !unfolds_to(details->structure, record->letters + locus->start, path.length))
        fault = "its structure unfolds to other letters";
    free(path.boundaries.items);
    return fault;
}
