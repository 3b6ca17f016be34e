/* An aligner may split a read at an expansion, and both alignments then hold some of its letters.
 * The read gets one line there: the one that shows most of the repeat. */
#include "program/pipeline/placed_lines.h"

#include "library/common/rank.h"

void searched_read_free(struct searched_read *read)
{
    if (!read)
        return;
    free(read->alignment);
    free(read->letters.items);
    abelrun_runs_free(&read->results);
    free(read);
}

/* By name, and within one by the order of the file and of the read's own results. */
static int compare_reads(const struct placed_line *one, const struct placed_line *other)
{
    int by_name = strcmp(one->placement.read, other->placement.read);
    return by_name                    ? by_name
           : one->read != other->read ? COMPARE(one->read->number, other->read->number)
                                      : COMPARE(one->placement.in_read, other->placement.in_read);
}

static int in_output_order(const void *left, const void *right)
{
    const struct placed_line *one = left, *other = right;
    if (one->place.start != other->place.start)
        return COMPARE(one->place.start, other->place.start);
    if (one->place.end != other->place.end)
        return COMPARE(one->place.end, other->place.end);
    int by_shape = compare_shapes(one->placement.in_read, other->placement.in_read);
    return by_shape ? by_shape : compare_reads(one, other);
}

static int by_name_and_start(const void *left, const void *right)
{
    const struct placed_line *one = left, *other = right;
    int by_name = strcmp(one->placement.read, other->placement.read);
    return by_name ? by_name : COMPARE(one->place.start, other->place.start);
}

static struct interval in_whole_read(const struct placed_line *line)
{
    const abelrun_run *result = line->placement.in_read;
    return (struct interval){line->read->hard_clip + result->start,
                             line->read->hard_clip + result->end};
}

/* A part of a long locus can have another consensus, so those go by their period. */
static bool show_same_repeat(const struct placed_line *one, const struct placed_line *other)
{
    const abelrun_run *left = one->placement.in_read, *right = other->placement.in_read;
    if (one->read == other->read || one->placement.read_strand != other->placement.read_strand ||
        !(one->read->alignment->is_supplementary || other->read->alignment->is_supplementary) ||
        (left->kind ? left->period != right->period
                    : abelrun_vector_compare(&left->vector, &right->vector) != 0))
        return false;
    struct interval mine = in_whole_read(one), theirs = in_whole_read(other);
    uint64_t start = GREATER(mine.start, theirs.start), end = LESSER(mine.end, theirs.end);
    return start < end &&
           2 * (end - start) > LESSER(interval_length(mine), interval_length(theirs));
}

static bool shows_more(const struct placed_line *one, const struct placed_line *other)
{
    if (one->placement.is_whole != other->placement.is_whole)
        return one->placement.is_whole;
    if (length_in_read(&one->placement) != length_in_read(&other->placement))
        return length_in_read(&one->placement) > length_in_read(&other->placement);
    if (interval_length(one->place) != interval_length(other->place))
        return interval_length(one->place) > interval_length(other->place);
    return one->read->number < other->read->number;
}

static void mark_copies(line_list *lines)
{
    SORT(struct placed_line, lines->items, lines->count, by_name_and_start);
    for (size_t i = 0; i < lines->count; i++) {
        struct placed_line *one = &lines->items[i];
        for (struct placed_line *other = one + 1;
             other < lines->items + lines->count &&
             other->place.start <= one->place.end + SPLIT_REACH &&
             (one->read == other->read || strcmp(one->placement.read, other->placement.read) == 0);
             other++)
            if (show_same_repeat(one, other))
                (shows_more(one, other) ? other : one)->is_copy = true;
    }
}

void lines_arrange(line_list *lines, bool has_supplementary)
{
    if (has_supplementary)
        mark_copies(lines);
    SORT(struct placed_line, lines->items, lines->count, in_output_order);
}

void lines_drop(line_list *lines, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (--lines->items[i].read->lines == 0)
            searched_read_free(lines->items[i].read);
    lines->count -= count;
    if (count)
        memmove(lines->items, lines->items + count, lines->count * sizeof *lines->items);
}
