#include "program/output/viewer.h"

#include <inttypes.h>

#include "library/common/decimal.h"
#include "program/support/text.h"

#define ROW_LETTERS ((size_t)100)
#define MOST_ROWS 3 /* of a block, when shortening */
#define FIRST_BLOCKS 8
#define LAST_BLOCKS 3

struct block {
    const uint8_t *letters;
    const struct viewer *viewer; /* qsort() passes no context */
};

struct viewer {
    struct consumer consumer;
    struct writer *writer;
    const struct alphabet *alphabet;
    struct view_options options;
    ARRAY(uint8_t) letters; /* from `front` on, those that a run still to come may hold */
    size_t front;
    uint64_t end; /* the position after them */
    ARRAY(struct block) blocks;
    uint32_t period;
    int position_width;
    bool has_shown;
};

static const uint8_t *letters_at(const struct viewer *viewer, uint64_t position)
{
    return viewer->letters.items + (viewer->letters.count - (viewer->end - position));
}

static void add_letters(struct consumer *consumer, const struct record *record, uint64_t start,
                        const uint8_t *letters, size_t count)
{
    (void)record;
    struct viewer *viewer = (struct viewer *)consumer;
    if (start != viewer->end)
        viewer->letters.count = viewer->front = 0;
    if (!allocated(viewer->writer->file.diagnostics,
                   ARRAY_RESERVE(&viewer->letters, viewer->letters.count + count)))
        return;
    memcpy(viewer->letters.items + viewer->letters.count, letters, count);
    viewer->letters.count += count;
    viewer->end = start + count;
}

static void settle(struct consumer *consumer, const struct record *record, uint64_t position)
{
    (void)record;
    struct viewer *viewer = (struct viewer *)consumer;
    if (position <= viewer->end && viewer->end - position < viewer->letters.count - viewer->front)
        viewer->front = viewer->letters.count - (viewer->end - position);
    ARRAY_COMPACT(&viewer->letters, &viewer->front);
}

/* By code, so that case, and U for T, make no difference. */
static int compare_blocks(const void *left, const void *right)
{
    const struct block *one = left, *other = right;
    const uint8_t *code = one->viewer->alphabet->code;
    for (size_t i = 0; i < one->viewer->period; i++)
        if (code[one->letters[i]] != code[other->letters[i]])
            return COMPARE(code[one->letters[i]], code[other->letters[i]]);
    return 0;
}

static size_t count_different_blocks(struct viewer *viewer, const abelrun_run *run)
{
    viewer->period = run->period;
    viewer->blocks.count = 0;
    const uint8_t *letters = letters_at(viewer, run->start + run->head);
    for (uint64_t i = 0; i < run->copies; i++, letters += run->period) {
        struct block block = {letters, viewer}, before = {letters - (i ? run->period : 0), viewer};
        if ((i == 0 || compare_blocks(&block, &before) != 0) &&
            !allocated(viewer->writer->file.diagnostics, ARRAY_PUSH(&viewer->blocks, block)))
            return 0;
    }
    qsort(viewer->blocks.items, viewer->blocks.count, sizeof *viewer->blocks.items, compare_blocks);
    size_t different = 1;
    for (size_t i = 1; i < viewer->blocks.count; i++)
        different += compare_blocks(&viewer->blocks.items[i - 1], &viewer->blocks.items[i]) != 0;
    return different;
}

static void write_letters(const struct viewer *viewer, const uint8_t *letters, size_t count)
{
    /* Green, blue, yellow and red for A, C, G and T, as in IGV. */
    static const int colours[] = {32, 34, 33, 31, 35, 36};
    if (!viewer->options.in_colour) {
        write_bytes(viewer->writer, letters, count);
        return;
    }
    for (size_t i = 0; i < count; i++)
        write_format(viewer->writer, "\033[%dm%c",
                     colours[viewer->alphabet->code[letters[i]] % COUNT_OF(colours)], letters[i]);
    write_text(viewer->writer, "\033[0m");
}

static void write_part(const struct viewer *viewer, const char *label, uint64_t start, size_t count)
{
    size_t shown = viewer->options.in_full ? count : LESSER(count, MOST_ROWS * ROW_LETTERS);
    for (size_t done = 0; done < shown; done += ROW_LETTERS) {
        write_format(viewer->writer, "%8s  %*" PRIu64 "  ", done ? "" : label,
                     viewer->position_width, start + done + 1);
        write_letters(viewer, letters_at(viewer, start + done), LESSER(shown - done, ROW_LETTERS));
        write_text(viewer->writer, "\n");
    }
    if (shown < count)
        write_format(viewer->writer, "%8s  %zu more letters (--full shows them)\n", "...",
                     count - shown);
}

static void write_heading(struct viewer *viewer, const struct record *record,
                          const abelrun_run *run)
{
    char name[1024];
    escape(name, sizeof name, record->name, record->name_length);
    write_format(viewer->writer,
                 "%s%s%s:%" PRIu64 "-%" PRIu64 "%s  %s  period %" PRIu32 "  %" PRIu64
                 " copies  %" PRIu64 ".%d bits  ",
                 viewer->has_shown ? "\n" : "", viewer->options.in_colour ? "\033[1m" : "", name,
                 run->start + 1, run->end, viewer->options.in_colour ? "\033[0m" : "",
                 vector_text(&run->vector).text, run->period, run->copies, run->score_tenths / 10,
                 (int)(run->score_tenths % 10));
    size_t different = count_different_blocks(viewer, run);
    if (different == 1)
        write_text(viewer->writer, "1 distinct block (an exact tandem repeat)\n");
    else
        write_format(viewer->writer, "%zu distinct blocks\n", different);
    viewer->has_shown = true;
}

static void show_run(struct consumer *consumer, const struct record *record, const abelrun_run *run)
{
    struct viewer *viewer = (struct viewer *)consumer;
    if (viewer->writer->file.diagnostics->failed)
        return;
    char label[24];
    viewer->position_width = (int)(put_decimal(label, run->end) - label);
    write_heading(viewer, record, run);
    write_part(viewer, "head", run->start, run->head);
    bool shortens = !viewer->options.in_full && run->copies > FIRST_BLOCKS + LAST_BLOCKS + 1;
    for (uint64_t i = 0; i < run->copies; i++) {
        if (shortens && i == FIRST_BLOCKS) {
            i = run->copies - LAST_BLOCKS;
            write_format(viewer->writer, "%8s  %" PRIu64 " more blocks (--full shows them)\n",
                         "...", i - FIRST_BLOCKS);
        }
        *put_decimal(label, i + 1) = '\0';
        write_part(viewer, label, run->start + run->head + i * run->period, run->period);
    }
    write_part(viewer, "tail", run->end - run->tail, run->tail);
}

static void finish(struct consumer *consumer)
{
    const struct viewer *viewer = (struct viewer *)consumer;
    if (!viewer->has_shown)
        warn_at(viewer->writer->file.diagnostics, NULL,
                "no runs there; a lower --min-score shows weaker ones");
}

static void release(struct consumer *consumer)
{
    struct viewer *viewer = (struct viewer *)consumer;
    free(viewer->letters.items);
    free(viewer->blocks.items);
}

struct consumer *viewer_new(struct writer *writer, const struct alphabet *alphabet,
                            struct view_options options)
{
    struct viewer *viewer = malloc(sizeof *viewer);
    if (viewer)
        *viewer = (struct viewer){.consumer = {.letters = add_letters,
                                               .run = show_run,
                                               .settle = settle,
                                               .finish = finish,
                                               .release = release},
                                  .writer = writer,
                                  .alphabet = alphabet,
                                  .options = options};
    return (struct consumer *)viewer;
}
