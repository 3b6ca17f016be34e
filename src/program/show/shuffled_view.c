/* A shuffled locus: its blocks, and what a mutation has done to the counts of each. */
#include <stdio.h>

#include "library/common/array.h"
#include "library/common/decimal.h"
#include "program/show/view.h"
#include "program/support/text.h"

/* Such as "  +1 A  -1 G"; empty for a true block. */
static struct short_text remark_on(const struct view *view, uint64_t offset, size_t size)
{
    const struct alphabet *alphabet = &view->settings->alphabet;
    int surplus[ABELRUN_LETTERS + 1] = {0};
    for (size_t i = 0; i < size; i++)
        surplus[alphabet->code[view->letters[offset + i]]]++;
    struct short_text remark = {""};
    size_t used = 0;
    for (unsigned code = 0; code < alphabet->size; code++)
        if (surplus[code] -= (int)view->run->vector.counts[alphabet->place[code]])
            used += (size_t)sprintf(remark.text + used, "  %+d %c", surplus[code],
                                    'A' + alphabet->place[code]);
    return remark;
}

bool show_shuffled(const struct view *view)
{
    const abelrun_run *run = view->run;
    const abelrun_details *details = details_of(view);
    if (!details)
        return false;
    write_text(view->writer, "\n");
    write_part(view, "head", 0, run->head, "");
    const size_t count = details->block_count;
    bool shortens = !view->in_full && count > FIRST_BLOCKS_OF_LOCUS + LAST_BLOCKS + 1;
    for (size_t i = 0; i < count; i++) {
        if (shortens && i == FIRST_BLOCKS_OF_LOCUS) {
            i = count - LAST_BLOCKS;
            write_omission(view, i - FIRST_BLOCKS_OF_LOCUS, "blocks");
        }
        char label[24];
        *put_decimal(label, i + 1) = '\0';
        uint64_t offset = details->boundaries[i], size = details->boundaries[i + 1] - offset;
        write_part(view, label, offset, size, remark_on(view, offset, size).text);
    }
    write_part(view, "tail", run->end - run->start - run->tail, run->tail, "");
    return true;
}
