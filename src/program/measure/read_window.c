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
    if (!require_memory(window->input.diagnostics, held != NULL)) {
        free(alignment);
        return NULL;
    }
    *held = (struct held_read){{.letters = (char *)(held + 1)}, window->reads++, .users = 1};
    window->letters += stream->take_letters(stream, (uint8_t *)held->read.letters, length);
    const uint64_t limit = alignment_limit(&window->aligned.sequences.items[alignment->sequence]);
    if (!require_memory(window->input.diagnostics, map_read(&held->read, alignment, limit))) {
        let_go(held);
        return NULL;
    }
    held->reach = reach_of(alignment->cigar, alignment->operations, held->read.map.span);
    return held;
}

static bool has_passed(const struct held_read *held, size_t sequence, struct interval place)
{
    const size_t own = held->read.alignment->sequence;
    return own < sequence || (own == sequence && held->reach.end <= place.start);
}

static bool lies_ahead(const struct held_read *held, size_t sequence, struct interval place)
{
    const size_t own = held->read.alignment->sequence;
    return own > sequence || (own == sequence && held->reach.start >= place.end);
}

/* Could a read that comes after this one in the file reach the place? */
static bool may_be_followed(const struct held_read *held, size_t sequence, struct interval place)
{
    const struct alignment *alignment = held->read.alignment;
    return alignment->sequence < sequence ||
           (alignment->sequence == sequence && alignment->position <= place.end + CLIP_REACH);
}

static int compare_held(const void *left, const void *right)
{
    const struct held_read *one = *(held_pointer const *)left,
                           *other = *(held_pointer const *)right;
    const int by_read = compare_reads(one->read.alignment, other->read.alignment);
    return by_read ? by_read : COMPARE(one->number, other->number);
}

/* Lets a read go, or adds it to the list that it belongs in. */
static void sort_in(struct read_window *window, struct held_read *held, size_t sequence,
                    struct interval place)
{
    held_list *list = lies_ahead(held, sequence, place) ? &window->ahead : &window->near;
    if (has_passed(held, sequence, place) ||
        !require_memory(window->input.diagnostics, ARRAY_PUSH(list, held)))
        let_go(held);
}

static bool move_to(struct read_window *window, size_t sequence, struct interval place)
{
    held_list *near = &window->near, *ahead = &window->ahead;
    size_t kept = 0;
    for (size_t i = 0; i < near->count; i++)
        if (has_passed(near->items[i], sequence, place))
            let_go(near->items[i]);
        else
            near->items[kept++] = near->items[i];
    near->count = kept;
    const size_t waiting = ahead->count;
    ahead->count = 0;
    for (size_t i = 0; i < waiting; i++)
        sort_in(window, ahead->items[i], sequence, place);
    for (struct held_read *held;
         (!ahead->count || may_be_followed(ahead->items[ahead->count - 1], sequence, place)) &&
         !window->input.diagnostics->failed && (held = read_next(window));)
        sort_in(window, held, sequence, place);
    if (near->count > kept)
        SORT(held_pointer, near->items, near->count, compare_held);
    return !window->input.diagnostics->failed;
}

bool window_gather(struct read_window *window, size_t sequence, struct interval place,
                   held_list *gathered)
{
    const held_list *near = &window->near;
    if (!move_to(window, sequence, place) ||
        !require_memory(window->input.diagnostics,
                        ARRAY_RESERVE(gathered, gathered->count + near->count)))
        return false;
    for (size_t i = 0; i < near->count; i++) {
        if (!lies_ahead(near->items[i], sequence, place)) {
            near->items[i]->users++;
            gathered->items[gathered->count++] = near->items[i];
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
    for (size_t i = 0; i < window->ahead.count; i++)
        let_go(window->ahead.items[i]);
    free(window->ahead.items);
    for (size_t i = 0; i < window->near.count; i++)
        let_go(window->near.items[i]);
    free(window->near.items);
    aligned_release(&window->aligned);
}
