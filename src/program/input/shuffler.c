#include "program/input/shuffler.h"

#define MOST_AT_ONCE ((uint64_t)1 << 16)

/* Steele, Lea and Flood's SplitMix64. */
static uint64_t next_random(uint64_t *state)
{
    uint64_t mixed = *state += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
    return mixed ^ mixed >> 31;
}

/* The order depends on the window's place alone, so a record is shuffled alike in any file. */
static void shuffle_window(struct shuffler *shuffler)
{
    const uint8_t *is_letter = shuffler->alphabet->membership.of;
    uint8_t *letters = shuffler->letters.items, *deck = shuffler->deck.items;
    size_t count = 0;
    for (size_t i = 0; i < shuffler->letters.count; i++) {
        deck[count] = letters[i];
        count += is_letter[letters[i]];
    }
    uint64_t state = shuffler->stream.position;
    state = next_random(&state);
    for (size_t i = 0; count > 0; i++) {
        if (!is_letter[letters[i]])
            continue;
        size_t drawn = (size_t)(next_random(&state) % count);
        letters[i] = deck[drawn];
        deck[drawn] = deck[--count];
    }
}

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
    shuffle_window(shuffler);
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

struct shuffler shuffler_for(struct record_stream *source, uint64_t window,
                             const struct alphabet *alphabet, struct diagnostics *diagnostics)
{
    return (struct shuffler){.stream = {next_record, has_letters, take_letters, 0},
                             .source = source,
                             .alphabet = alphabet,
                             .diagnostics = diagnostics,
                             .window = window};
}

void shuffler_release(struct shuffler *shuffler)
{
    free(shuffler->letters.items);
    free(shuffler->deck.items);
}
