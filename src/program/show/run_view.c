/* An exact run: its head, blocks and tail. */
#include "library/common/array.h"
#include "library/common/decimal.h"
#include "program/show/view.h"

#define FIRST_BLOCKS 8

struct block {
    const uint8_t *letters;
    const struct view *view; /* qsort() passes no context */
};

/* By code, so that case, and U for T, make no difference. */
static int compare_blocks(const void *left, const void *right)
{
    const struct block *one = left, *other = right;
    const uint8_t *code = one->view->settings->alphabet.code;
    for (size_t i = 0; i < one->view->run->period; i++)
        if (code[one->letters[i]] != code[other->letters[i]])
            return COMPARE(code[one->letters[i]], code[other->letters[i]]);
    return 0;
}

/* 0 if out of memory. */
static size_t count_different_blocks(const struct view *view)
{
    const abelrun_run *run = view->run;
    ARRAY(struct block) blocks = {0};
    const uint8_t *letters = view->letters + run->head;
    size_t different = 1;
    for (uint64_t i = 0; i < run->copies && different; i++, letters += run->period) {
        struct block block = {letters, view}, before = {letters - (i ? run->period : 0), view};
        different = (i > 0 && compare_blocks(&block, &before) == 0) || ARRAY_PUSH(&blocks, block);
    }
    if (different && blocks.count > 1) {
        qsort(blocks.items, blocks.count, sizeof *blocks.items, compare_blocks);
        for (size_t i = 1; i < blocks.count; i++)
            different += compare_blocks(&blocks.items[i - 1], &blocks.items[i]) != 0;
    }
    free(blocks.items);
    return different;
}

bool show_run(const struct view *view)
{
    const abelrun_run *run = view->run;
    size_t different = count_different_blocks(view);
    if (different == 1)
        write_text(view->writer, "1 distinct block (an exact tandem repeat)\n");
    else
        write_format(view->writer, "%zu distinct blocks\n", different);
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
    return different > 0;
}
