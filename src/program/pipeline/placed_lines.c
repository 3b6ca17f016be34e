/* An aligner may split a read at an expansion, and both alignments then hold some of its letters.
 * The read gets one line there: the one that shows most of the repeat. */
#include "program/pipeline/placed_lines.h"

#include "library/common/kinds.h"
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
static int compare_reads(const struct placed_line *one, const struct placed_line *other)
{
    int by_name = strcmp(one->placement.read, other->placement.read);
    return by_name                                  ? by_name
           : one->read_number != other->read_number ? COMPARE(one->read_number, other->read_number)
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
    return by_shape ? by_shape : compare_reads(one, other);
}

static int by_name_and_start(const void *left, const void *right)
{
    const struct placed_line *one = *(line_pointer const *)left,
                             *other = *(line_pointer const *)right;
    int by_name = strcmp(one->placement.read, other->placement.read);
    return by_name ? by_name : COMPARE(one->place.start, other->place.start);
}

static struct interval letters_of(const struct placed_line *line)
{
    const abelrun_run *result = line->placement.in_read;
    return (struct interval){line->hard_clip + result->start, line->hard_clip + result->end};
}

/* A part of a long locus can have another consensus, so those go by their period. */
static bool show_same_repeat(const struct placed_line *one, const struct placed_line *other)
{
    const abelrun_run *left = one->placement.in_read, *right = other->placement.in_read;
    if (one->read_number == other->read_number ||
        one->placement.read_strand != other->placement.read_strand ||
        !(one->is_supplementary || other->is_supplementary) ||
        (left->kind
             ? left->period != right->period || (is_reversal(left) && left->kind != right->kind)
             : abelrun_vector_compare(&left->vector, &right->vector) != 0))
        return false;
    struct interval mine = letters_of(one), theirs = letters_of(other);
    uint64_t start = GREATER(mine.start, theirs.start), end = LESSER(mine.end, theirs.end);
    return start < end &&
           2 * (end - start) > LESSER(interval_length(mine), interval_length(theirs));
}

static bool shows_more(const struct placed_line *one, const struct placed_line *other)
{
    if (length_in_read(&one->placement) != length_in_read(&other->placement))
        return length_in_read(&one->placement) > length_in_read(&other->placement);
    if (interval_length(one->place) != interval_length(other->place))
        return interval_length(one->place) > interval_length(other->place);
    return one->read_number < other->read_number;
}

/* For this and the next, the lines are in order of their names. */
static void mark_copies(line_list *lines)
{
    for (size_t i = 0; i < lines->count; i++) {
        struct placed_line *one = lines->items[i];
        for (size_t next = i + 1; next < lines->count; next++) {
            struct placed_line *other = lines->items[next];
            if (other->place.start > one->place.end + SPLIT_REACH ||
                strcmp(one->placement.read, other->placement.read) != 0)
                break;
            if (show_same_repeat(one, other))
                (shows_more(one, other) ? other : one)->is_copy = true;
        }
    }
}

static int compare_clipped(const void *left, const void *right)
{
    return strcmp(((const struct clipped_read *)left)->alignment->name,
                  ((const struct clipped_read *)right)->alignment->name);
}

static void take_flanks(struct placed_line *line, const struct clipped_read *other)
{
    if (other->alignment->is_reverse != (line->placement.read_strand == '-') ||
        !(line->is_supplementary || other->alignment->is_supplementary))
        return;
    FOR_EACH_SIDE (side) {
        const struct outward place = facing(side, line->place), span = facing(side, other->span);
        line->has_flank[side] |= span.to > place.to && span.from <= place.to + SPLIT_REACH &&
                                 places_flank(facing(side, other->letters), line->flank[side]);
    }
    line->placement.is_whole = line->has_flank[LEFT] && line->has_flank[RIGHT];
}

static void find_flanks(line_list *lines, clipped_list *clipped)
{
    SORT(struct clipped_read, clipped->items, clipped->count, compare_clipped);
    const struct clipped_read *first = clipped->items, *end = first + clipped->count;
    for (size_t i = 0; i < lines->count; i++) {
        struct placed_line *line = lines->items[i];
        while (first < end && strcmp(first->alignment->name, line->placement.read) < 0)
            first++;
        for (const struct clipped_read *other = first;
             other < end && strcmp(other->alignment->name, line->placement.read) == 0; other++)
            take_flanks(line, other);
    }
}

void lines_arrange(line_list *lines, clipped_list *clipped)
{
    bool has_supplementary = false;
    for (size_t i = 0; i < clipped->count; i++)
        has_supplementary |= clipped->items[i].alignment->is_supplementary;
    for (size_t i = 0; i < lines->count; i++)
        has_supplementary |= lines->items[i]->is_supplementary;
    if (has_supplementary) {
        SORT(line_pointer, lines->items, lines->count, by_name_and_start);
        mark_copies(lines);
        if (clipped->count)
            find_flanks(lines, clipped);
    }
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
