#include "program/input/bytes/source.h"

#include "library/common/array.h"

static size_t read_fresh(struct source *source, uint8_t *bytes, size_t size)
{
    size_t count =
        source->ended || source->input->diagnostics->failed ? 0 : source->read(source, bytes, size);
    source->ended = count == 0;
    return count;
}

void source_drop_peeked(struct source *source, size_t count)
{
    source->peeked_count -= count;
    memmove(source->peeked, source->peeked + count, source->peeked_count);
}

size_t source_read(struct source *source, uint8_t *bytes, size_t size)
{
    if (source->peeked_count == 0)
        return read_fresh(source, bytes, size);
    size_t count = LESSER(size, source->peeked_count);
    memcpy(bytes, source->peeked, count);
    source_drop_peeked(source, count);
    return count;
}

void source_peek(struct source *source, size_t count)
{
    while (source->peeked_count < count && !source->ended)
        source->peeked_count +=
            read_fresh(source, source->peeked + source->peeked_count, count - source->peeked_count);
}

void source_close(struct source *source)
{
    while (source) {
        struct source *below = source->below;
        if (source->release)
            source->release(source);
        free(source);
        source = below;
    }
}

void *source_new_layer(size_t size, struct source *below,
                       size_t (*read)(struct source *, uint8_t *, size_t))
{
    struct source *layer = calloc(1, size);
    if (!require_memory(below->input->diagnostics, layer != NULL)) {
        source_close(below);
        return NULL;
    }
    *layer = (struct source){.read = read, .below = below, .input = below->input};
    return layer;
}

bool backlog_extend(struct backlog *backlog, struct source *below)
{
    backlog->end -= backlog->begin;
    memmove(backlog->bytes, backlog->bytes + backlog->begin, backlog->end);
    backlog->begin = 0;
    size_t count =
        source_read(below, backlog->bytes + backlog->end, sizeof backlog->bytes - backlog->end);
    backlog->end += count;
    return count > 0;
}
