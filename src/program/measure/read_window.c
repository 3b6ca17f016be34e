#include "program/measure/read_window.h"

void let_go(struct held_read *held)
{
    if (!held || --held->users)
        return;
    free(held->read.alignment);
    free(held->read.map.stretches.items);
    free(held);
}

bool window_open(struct read_window *window, const struct opening *opening,
                 const struct settings *settings)
{
    return (window->reader = reader_new(&window->input, settings, (struct tap){0}, 0)) &&
           (window->stream = reader_open(window->reader, opening));
}

/* NULL at the end, and on failure. */
static struct held_read *read_next(struct read_window *window)
{
    struct record_stream *stream = window->stream;
    if (window->has_ended || (window->has_ended = !stream->next_record(stream)))
        return NULL;
    struct alignment *alignment = aligned_pop(&window->aligned);
    alignment->sample = alignment->sample ? alignment->sample : window->sample;
    const size_t length = (size_t)bam_cigar2qlen((int)alignment->operations, alignment->cigar);
    struct held_read *held = malloc(sizeof *held + length + KERNEL_SLACK);
    if (!allocated(window->input.diagnostics, held != NULL)) {
        free(alignment);
        return NULL;
    }
    *held = (struct held_read){
        {alignment, .letters = (uint8_t *)(held + 1), length}, window->reads++, 1};
    window->letters += stream->take_letters(stream, held->read.letters, length);
    if (allocated(
            window->input.diagnostics,
            read_map_set(&held->read.map, alignment,
                         alignment_limit(&window->aligned.sequences.items[alignment->sequence]))))
        return held;
    let_go(held);
    return NULL;
}

static bool has_passed(const struct held_read *held, size_t sequence, uint64_t start)
{
    return held->read.alignment->sequence < sequence ||
           held->read.map.span.end + CLIP_REACH < start;
}

static bool lies_ahead(const struct held_read *held, size_t sequence, uint64_t end)
{
    const struct alignment *alignment = held->read.alignment;
    return alignment->sequence > sequence ||
           (alignment->sequence == sequence && alignment->position > end + CLIP_REACH);
}

static int compare_held(const void *left, const void *right)
{
    const struct held_read *one = *(held_pointer const *)left,
                           *other = *(held_pointer const *)right;
    const int by_name = strcmp(one->read.alignment->name, other->read.alignment->name);
    return by_name ? by_name : COMPARE(one->number, other->number);
}

static bool move_to(struct read_window *window, size_t sequence, struct interval place)
{
    held_list *near = &window->near;
    size_t kept = 0;
    for (size_t i = 0; i < near->count; i++)
        if (has_passed(near->items[i], sequence, place.start))
            let_go(near->items[i]);
        else
            near->items[kept++] = near->items[i];
    near->count = kept;
    for (; (window->next || (window->next = read_next(window))) &&
           !lies_ahead(window->next, sequence, place.end);
         window->next = NULL) {
        if (has_passed(window->next, sequence, place.start))
            let_go(window->next);
        else if (!allocated(window->input.diagnostics, ARRAY_PUSH(near, window->next)))
            break;
    }
    if (near->count > kept)
        SORT(held_pointer, near->items, near->count, compare_held);
    return !window->input.diagnostics->failed;
}

bool window_gather(struct read_window *window, size_t sequence, struct interval place,
                   held_list *gathered)
{
    const held_list *near = &window->near;
    if (!move_to(window, sequence, place) ||
        !allocated(window->input.diagnostics,
                   ARRAY_RESERVE(gathered, gathered->count + near->count)))
        return false;
    for (size_t i = 0; i < near->count; i++) {
        struct held_read *held = near->items[i];
        const struct alignment *alignment = held->read.alignment;
        const struct interval reach =
            reach_of(alignment->cigar, alignment->operations, held->read.map.span);
        if (!lies_ahead(held, sequence, place.end) && reach.start < place.end &&
            reach.end > place.start) {
            held->users++;
            gathered->items[gathered->count++] = held;
        }
    }
    return true;
}

static void close_file(struct read_window *window)
{
    if (window->stream)
        reader_close(window->reader);
    window->stream = NULL;
}

void window_finish(struct read_window *window)
{
    for (struct held_read *held; (held = read_next(window));)
        let_go(held);
    close_file(window);
}

void window_release(struct read_window *window)
{
    close_file(window);
    reader_free(window->reader);
    let_go(window->next);
    for (size_t i = 0; i < window->near.count; i++)
        let_go(window->near.items[i]);
    free(window->near.items);
    aligned_release(&window->aligned);
}
