/* A shuffled locus: its blocks, and between them the letters that mutations have spoilt. */
#include <stdio.h>

#include "library/common/array.h"
#include "library/common/decimal.h"
#include "program/show/view.h"
#include "program/support/text.h"

#define SURE_BLOCKS 3

/* By how much these letters exceed a block, for each code. */
static bool differs(const struct view *view, size_t from, size_t to,
                    int64_t excess[ABELRUN_LETTERS + 1])
{
    const struct alphabet *alphabet = &view->settings->alphabet;
    bool is_different = false;
    memset(excess, 0, (ABELRUN_LETTERS + 1) * sizeof *excess);
    for (size_t i = from; i < to; i++)
        excess[alphabet->code[view->letters[i]]]++;
    for (unsigned code = 0; code < alphabet->size; code++)
        is_different |= (excess[code] -= view->run->vector.counts[alphabet->place[code]]) != 0;
    return is_different;
}

/* One block alone can fit by chance, out of step with the others. */
static bool resumes_at(const struct view *view, size_t offset, size_t end)
{
    int64_t excess[ABELRUN_LETTERS + 1];
    size_t period = view->run->period;
    for (size_t i = 0; i < SURE_BLOCKS && offset < end; i++, offset += period)
        if (offset + period > end || differs(view, offset, offset + period, excess))
            return false;
    return true;
}

/* A block, or else the letters up to where blocks resume. */
static size_t part_length(const struct view *view, size_t offset, size_t end)
{
    int64_t excess[ABELRUN_LETTERS + 1];
    size_t period = view->run->period, next = offset + 1;
    if (offset + period <= end && !differs(view, offset, offset + period, excess))
        return period;
    while (!resumes_at(view, next, end))
        next++;
    return next - offset;
}

/* Such as "  +1 A  -1 G", for about one block; empty for a true one. */
static struct short_text remark_on(const struct view *view, size_t offset, size_t length)
{
    const struct alphabet *alphabet = &view->settings->alphabet;
    int64_t excess[ABELRUN_LETTERS + 1];
    struct short_text remark = {""};
    size_t period = view->run->period, used = 0;
    if (2 * length <= period || 2 * length >= 3 * period)
        return (struct short_text){"  no block"};
    differs(view, offset, offset + length, excess);
    for (unsigned code = 0; code < alphabet->size; code++)
        if (excess[code])
            used += (size_t)sprintf(remark.text + used, "  %+d %c", (int)excess[code],
                                    'A' + alphabet->place[code]);
    return remark;
}

bool show_shuffled(const struct view *view)
{
    const abelrun_run *run = view->run;
    size_t end = run->end - run->start - run->tail, period = run->period;
    uint64_t copies = 0, omitted = 0;
    bool shortens = !view->in_full && run->copies > FIRST_BLOCKS_OF_LOCUS + LAST_BLOCKS + 1;
    write_text(view->writer, "\n");
    write_part(view, "head", 0, run->head, "");
    for (size_t offset = run->head, length; offset < end; offset += length) {
        length = part_length(view, offset, end);
        uint64_t own = (length + period / 2) / period;
        copies += own;
        if (shortens && copies > FIRST_BLOCKS_OF_LOCUS &&
            offset + length + LAST_BLOCKS * period <= end) {
            omitted += own;
            continue;
        }
        if (omitted)
            write_omission(view, omitted, "blocks");
        omitted = 0;
        char label[24] = "";
        *(own ? put_decimal(label, copies - own + 1) : label) = '\0';
        write_part(view, label, offset, length, remark_on(view, offset, length).text);
    }
    write_part(view, "tail", end, run->tail, "");
    return true;
}
