/* Letters aligned to a motif. The path is the list of its edits, and all other letters match. */
#ifndef ABELRUN_LOCI_ALIGNMENT_H
#define ABELRUN_LOCI_ALIGNMENT_H

#include "library/loci/model/motif.h"
#include "library/loci/model/window.h"

/* A position plus its diagonal is the offset of its column, counted without wrapping. */
struct anchor {
    ptrdiff_t position;
    ptrdiff_t diagonal;
};

/* An edit takes a letter or lies between two, so places count in half letters: 2i is before the
 * letter i, and 2i + 1 is that letter. No two edits of a path have one place.
 *
 *                     place   shift of the diagonal
 *   substitution      odd     0
 *   insertion         odd     -1
 *   deletion, or jump even    the columns that are skipped; negative for a jump backwards */
struct edit {
    int32_t place, shift;
};

typedef ARRAY(struct edit) edit_list;

static inline struct edit letter_edit(ptrdiff_t position, bool is_inserted)
{
    return (struct edit){(int32_t)(2 * position + 1), -is_inserted};
}

static inline struct edit gap_edit(ptrdiff_t position, ptrdiff_t columns)
{
    return (struct edit){(int32_t)(2 * position), (int32_t)columns};
}

static inline bool takes_letter(struct edit edit)
{
    return edit.place & 1;
}

static inline ptrdiff_t edit_from(struct edit edit)
{
    return edit.place >> 1;
}

static inline ptrdiff_t edit_to(struct edit edit)
{
    return (edit.place + 1) >> 1;
}

/* How many edits it takes to move by so many columns: as deletions, or by a jump. */
static inline int32_t gap_weight(int32_t columns)
{
    int32_t jump = TUNING.jump_edits + abs(columns) / TUNING.jump_columns;
    return columns < 0 ? jump : LESSER(columns, jump);
}

static inline int32_t edit_weight(struct edit edit)
{
    /* Nearly all are of one letter or one column, which a branch foresees better than the kind. */
    return (uint32_t)(edit.shift + takes_letter(edit)) <= 1 ? 1 : gap_weight(edit.shift);
}

/* How many insertions follow each other from this edit on. */
static inline ptrdiff_t count_insertions(const struct edit *first, const struct edit *end)
{
    ptrdiff_t count = 0;
    while (first + count < end && first[count].shift < 0 &&
           first[count].place == (first->place | 1) + 2 * count)
        count++;
    return count;
}

/* It starts and ends with a letter. It does not own what it points to. */
struct alignment {
    const struct strand *strand;
    struct motif motif; /* as that strand reads it */
    struct span span;
    ptrdiff_t diagonal; /* at its start */
    struct edit *edits;
    size_t edit_count;
};

// NOLINTBEGIN(bugprone-macro-parentheses): `each` is a name to declare.
#define FOR_EACH_EDIT(each, alignment)                                          \
    for (struct edit *each = (alignment)->edits,                                \
                     *edits_end = (alignment)->edits + (alignment)->edit_count; \
         each < edits_end; each++)
// NOLINTEND(bugprone-macro-parentheses)

static inline struct span forward_span(const struct alignment *alignment)
{
    return span_on(alignment->strand, alignment->span);
}

/* Does a letter match the column that a diagonal gives it? */
static inline bool fits_at(const struct alignment *alignment, ptrdiff_t position,
                           ptrdiff_t diagonal)
{
    const uint8_t letter = alignment->strand->letters[position];
    return letter != OUTSIDE &&
           fits(letter,
                alignment->motif.columns[column_of(position + diagonal, alignment->motif.period)]);
}

static inline bool has_few_copies(struct span span, ptrdiff_t period)
{
    return (double)span_length(span) < TUNING.few_copies * (double)period;
}

/* Gives it its end and its edits. False if out of memory, since even none need a place. */
static inline bool alignment_end(struct alignment *alignment, ptrdiff_t end, edit_list *edits)
{
    bool has_memory = ARRAY_RESERVE(edits, 1);
    alignment->span.to = end;
    alignment->edits = edits->items;
    alignment->edit_count = edits->count;
    return has_memory;
}

/* The sum of the weights. */
int64_t abelrun_count_edits(const struct alignment *alignment);
ptrdiff_t abelrun_last_diagonal(const struct alignment *alignment);

/* Does no jump leave the `period` columns from its first on? */
bool abelrun_stays_in_one_copy(const struct alignment *alignment, ptrdiff_t period);

/* The part that lies in a span. It shares the edits, and takes time for those before it. */
struct alignment abelrun_alignment_part(const struct alignment *alignment, struct span span);

/* The same, for parts that are taken from left to right: `rest` loses what lies before this one. */
static inline struct alignment next_part(struct alignment *rest, struct span span)
{
    *rest = abelrun_alignment_part(rest, (struct span){span.from, rest->span.to});
    return abelrun_alignment_part(rest, span);
}

/* Makes one alignment of two that go opposite ways, with only matches between their starts. It is
 * at first the one that goes leftwards, whose edits are the list. False if out of memory. */
bool abelrun_alignment_join(struct alignment *alignment, edit_list *edits,
                            const struct alignment *rightwards);

/* Adds an edit to a path with room for it. Gaps at one place become one. */
static inline void append_edit(edit_list *path, struct edit edit)
{
    if (path->count && path->items[path->count - 1].place == edit.place) {
        edit.shift += path->items[--path->count].shift;
        if (edit.shift == 0)
            return;
    }
    path->items[path->count++] = edit;
}

/* Moves its start on to where it first reaches an offset, or to its end. Returns that position. */
ptrdiff_t abelrun_skip_to(struct alignment *alignment, ptrdiff_t offset);

/* Moves it to the other strand, and changes its edits in place. */
void abelrun_alignment_mirror(struct alignment *alignment);

/* Gives it edits of its own, on the given strand. False if out of memory. */
bool abelrun_alignment_copy_to(struct alignment *alignment, const struct strand *strand,
                               struct arena *arena);

/* In a row of equal letters a gap can stand anywhere. This moves each as far left as it can go. */
void abelrun_left_align(struct alignment *alignment);

#endif
