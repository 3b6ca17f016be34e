#include "program/input/shuffler.h"

#include "library/common/shuffle.h"

#define MOST_AT_ONCE ((uint64_t)1 << 16)

static bool has_letters(struct record_stream *stream)
{
    struct shuffler *shuffler = (struct shuffler *)stream;
    struct record_stream *source = shuffler->source;
    if (shuffler->taken < shuffler->ready)
        return true;
    size_t count = shuffler->letters.count - shuffler->ready;
    shuffler->taken = shuffler->ready = 0;
    stream->is_waiting = false;
    while (count < shuffler->how.window && shuffler->source_has_more) {
        if (!source->has_letters(source)) {
            shuffler->source_has_more = stream->is_waiting = source->is_waiting;
            break;
        }
        size_t room = (size_t)LESSER(shuffler->how.window - count, MOST_AT_ONCE);
        if (!require_memory(shuffler->diagnostics,
                            ARRAY_RESERVE(&shuffler->letters, count + room + KERNEL_SLACK) &&
                                ARRAY_RESERVE(&shuffler->deck, count + room)))
            return false;
        count += source->take_letters(source, shuffler->letters.items + count, room);
    }
    shuffler->letters.count = count;
    if (stream->is_waiting)
        return false;
    /* The order depends on the window's place alone, so a record is shuffled alike in any file. */
    abelrun_shuffle_with(shuffler->alphabet, shuffler->letters.items, shuffler->ready = count,
                         window_seed(stream->position, shuffler->how.seed),
                         shuffler->how.keeps_pairs, shuffler->deck.items);
    return count > 0;
}

static size_t take_letters(struct record_stream *stream, uint8_t *letters, size_t room)
{
    struct shuffler *shuffler = (struct shuffler *)stream;
    size_t count = LESSER(room, shuffler->ready - shuffler->taken);
    memcpy(letters, shuffler->letters.items + shuffler->taken, count);
    shuffler->taken += count;
    stream->position += count;
    return count;
}

static const struct place *next_record(struct record_stream *stream)
{
    struct shuffler *shuffler = (struct shuffler *)stream;
    stream->position = 0;
    stream->regions = shuffler->source->regions;
    shuffler->source_has_more = true;
    return shuffler->source->next_record(shuffler->source);
}

struct shuffler shuffler_for(struct record_stream *source, struct shuffling how,
                             const struct alphabet *alphabet, struct diagnostics *diagnostics)
{
    return (struct shuffler){.stream = {next_record, has_letters, take_letters, 0},
                             .source = source,
                             .alphabet = alphabet,
                             .diagnostics = diagnostics,
                             .how = how};
}

void shuffler_release(struct shuffler *shuffler)
{
    free(shuffler->letters.items);
    free(shuffler->deck.items);
}
