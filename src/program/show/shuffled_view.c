/* A shuffled locus: its blocks, and what a mutation has done to the counts of each. */
#include <stdio.h>

#include "library/common/array.h"
#include "library/common/decimal.h"
#include "library/loci/trace.h"
#include "program/show/view.h"
#include "program/support/text.h"

/* Such as "  +1 A  -1 G"; empty for a true block. */
static struct short_text remark_on(const struct view *view, uint64_t offset, size_t size)
{
    const struct alphabet *alphabet = &view->settings->alphabet;
    int surplus[ABELRUN_LETTERS + 1];
    abelrun_count_surplus(alphabet, view->run, view->letters + offset, size, surplus);
    struct short_text remark = {""};
    size_t used = 0;
    for (unsigned code = 0; code < alphabet->size; code++)
        if (surplus[code])
            used += (size_t)sprintf(remark.text + used, "  %+d %c", surplus[code],
                                    'A' + alphabet->place[code]);
    return remark;
}

struct listing {
    const struct view *view;
    uint64_t blocks, omitted;
};

static bool write_block(void *context, uint64_t offset, size_t size)
{
    struct listing *listing = context;
    const struct view *view = listing->view;
    uint64_t number = ++listing->blocks, copies = view->run->copies;
    if (!view->in_full && copies > FIRST_BLOCKS_OF_LOCUS + LAST_BLOCKS + 1 &&
        number > FIRST_BLOCKS_OF_LOCUS && number + LAST_BLOCKS <= copies) {
        listing->omitted++;
        return true;
    }
    if (listing->omitted)
        write_omission(view, listing->omitted, "blocks");
    listing->omitted = 0;
    char label[24];
    *put_decimal(label, number) = '\0';
    write_part(view, label, offset, size, remark_on(view, offset, size).text);
    return true;
}

bool show_shuffled(const struct view *view)
{
    const abelrun_run *run = view->run;
    struct listing listing = {view};
    write_text(view->writer, "\n");
    write_part(view, "head", 0, run->head, "");
    bool is_traced = abelrun_trace_blocks(view->tracer, run, view->letters, write_block, &listing);
    write_part(view, "tail", run->end - run->start - run->tail, run->tail, "");
    return is_traced;
}
