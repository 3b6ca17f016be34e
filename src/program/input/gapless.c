#include "program/input/gapless.h"

static struct record_stream *source_of(struct record_stream *stream)
{
    return ((struct gapless *)stream)->source;
}

static const struct place *next_record(struct record_stream *stream)
{
    stream->position = 0;
    return source_of(stream)->next_record(source_of(stream));
}

static bool has_letters(struct record_stream *stream)
{
    return source_of(stream)->has_letters(source_of(stream));
}

static size_t take_letters(struct record_stream *stream, uint8_t *letters, size_t room)
{
    const size_t count = source_of(stream)->take_letters(source_of(stream), letters, room);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        letters[kept] = letters[i];
        kept += (uint8_t)((letters[i] | ('a' - 'A')) - 'a') < ABELRUN_LETTERS;
    }
    stream->position += kept;
    return kept;
}

struct gapless gapless_for(struct record_stream *source)
{
    return (struct gapless){{next_record, has_letters, take_letters}, source};
}
