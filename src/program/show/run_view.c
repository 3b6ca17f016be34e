/* An exact run: its head, blocks and tail. */
#include <inttypes.h>

#include "library/common/decimal.h"
#include "program/show/view.h"

#define FIRST_BLOCKS 8

bool show_run(const struct view *view)
{
    const abelrun_run *run = view->run;
    const abelrun_details *details = details_of(view);
    if (!details)
        return false;
    if (details->distinct == 1)
        write_text(view->writer, "1 distinct block (an exact tandem repeat)\n");
    else
        write_format(view->writer, "%" PRIu64 " distinct blocks\n", details->distinct);
    write_part(view, "head", 0, run->head, "");
    bool shortens = !view->in_full && run->copies > FIRST_BLOCKS + LAST_BLOCKS + 1;
    for (uint64_t i = 0; i < run->copies; i++) {
        if (shortens && i == FIRST_BLOCKS) {
            i = run->copies - LAST_BLOCKS;
            write_omission(view, i - FIRST_BLOCKS, "blocks");
        }
        char label[24];
        *put_decimal(label, i + 1) = '\0';
        write_part(view, label, run->head + i * run->period, run->period, "");
    }
    write_part(view, "tail", run->end - run->start - run->tail, run->tail, "");
    return true;
}
