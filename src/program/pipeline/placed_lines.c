#include "program/pipeline/placed_lines.h"

#include "library/common/rank.h"

bool lines_add(line_list *lines, const struct placed_line *line, abelrun_run *result,
               size_t letters)
{
    const struct placement *from = &line->placement;
    const size_t name = strlen(from->read) + 1, haplotype = strlen(from->haplotype) + 1;
    struct placed_line *added = malloc(sizeof *added + name + haplotype + letters);
    if (!added || !ARRAY_PUSH(lines, added)) {
        free(added);
        return false;
    }
    *added = *line;
    added->result = *result;
    result->motif = NULL;
    result->alignment = NULL;
    result->copy_list = NULL;
    added->placement.in_read = &added->result;
    added->placement.read = memcpy(added->text, from->read, name);
    added->placement.haplotype = memcpy(added->text + name, from->haplotype, haplotype);
    added->placement.letters = memcpy(added->text + name + haplotype, from->letters, letters);
    return true;
}

/* By name, and within one by the order of the file and of the read's own results. */
static int compare_origins(const struct placed_line *one, const struct placed_line *other)
{
    int by_name = strcmp(one->placement.read, other->placement.read);
    return by_name ? by_name
           : one->record_number != other->record_number
               ? COMPARE(one->record_number, other->record_number)
               : COMPARE(one->number, other->number);
}

static int in_output_order(const void *left, const void *right)
{
    const struct placed_line *one = *(line_pointer const *)left,
                             *other = *(line_pointer const *)right;
    if (one->place.start != other->place.start)
        return COMPARE(one->place.start, other->place.start);
    if (one->place.end != other->place.end)
        return COMPARE(one->place.end, other->place.end);
    int by_shape = compare_shapes(one->placement.in_read, other->placement.in_read);
    return by_shape ? by_shape : compare_origins(one, other);
}

void lines_sort(line_list *lines)
{
    SORT(line_pointer, lines->items, lines->count, in_output_order);
}

void lines_drop(line_list *lines, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        abelrun_run_release(&lines->items[i]->result);
        free(lines->items[i]);
    }
    lines->count -= count;
    if (count)
        memmove(lines->items, lines->items + count, lines->count * sizeof *lines->items);
}
