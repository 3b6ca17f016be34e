#include "program/input/shuffler.h"

#include "library/common/shuffle.h"

#define MOST_AT_ONCE ((uint64_t)1 << 16)

static bool has_letters(struct record_stream *stream)
{
    struct shuffler *shuffler = (struct shuffler *)stream;
    struct record_stream *source = shuffler->source;
    if (shuffler->taken < shuffler->letters.count)
        return true;
    size_t count = shuffler->taken = shuffler->letters.count = 0;
    while (count < shuffler->window && shuffler->source_has_more &&
           (shuffler->source_has_more = source->has_letters(source))) {
        size_t room = (size_t)LESSER(shuffler->window - count, MOST_AT_ONCE);
        if (!allocated(shuffler->diagnostics,
                       ARRAY_RESERVE(&shuffler->letters, count + room + KERNEL_SLACK) &&
                           ARRAY_RESERVE(&shuffler->deck, count + room)))
            return false;
        count += source->take_letters(source, shuffler->letters.items + count, room);
    }
    shuffler->letters.count = count;
    /* The order depends on the window's place alone, so a record is shuffled alike in any file. */
    abelrun_shuffle_with(shuffler->alphabet, shuffler->letters.items, count, stream->position,
                         shuffler->keeps_pairs, shuffler->deck.items);
    return count > 0;
}

static size_t take_letters(struct record_stream *stream, uint8_t *letters, size_t room)
{
    struct shuffler *shuffler = (struct shuffler *)stream;
    size_t count = LESSER(room, shuffler->letters.count - shuffler->taken);
    memcpy(letters, shuffler->letters.items + shuffler->taken, count);
    shuffler->taken += count;
    stream->position += count;
    return count;
}

static const struct place *next_record(struct record_stream *stream)
{
    struct shuffler *shuffler = (struct shuffler *)stream;
    stream->position = 0;
    shuffler->source_has_more = true;
    return shuffler->source->next_record(shuffler->source);
}

struct shuffler shuffler_for(struct record_stream *source, uint64_t window, bool keeps_pairs,
                             const struct alphabet *alphabet, struct diagnostics *diagnostics)
{
    return (struct shuffler){.stream = {next_record, has_letters, take_letters, 0},
                             .source = source,
                             .alphabet = alphabet,
                             .diagnostics = diagnostics,
                             .window = window,
                             .keeps_pairs = keeps_pairs};
}

void shuffler_release(struct shuffler *shuffler)
{
    free(shuffler->letters.items);
    free(shuffler->deck.items);
}
