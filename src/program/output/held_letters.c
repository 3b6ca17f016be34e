#include "program/output/held_letters.h"

bool held_add(struct held_letters *held, uint64_t start, const uint8_t *letters, size_t count)
{
    if (start != held->end || start == 0) {
        held->bytes.count = held->front = 0;
        held->gap = (struct interval){0, 0};
    }
    if (!ARRAY_RESERVE(&held->bytes, held->bytes.count + count))
        return false;
    memcpy(held->bytes.items + held->bytes.count, letters, count);
    held->bytes.count += count;
    held->end = start + count;
    return true;
}

/* How many bytes are held from this position on, had none been forgotten at the front. */
static uint64_t bytes_from(const struct held_letters *held, uint64_t position)
{
    uint64_t skipped = held->gap.end - LESSER(GREATER(position, held->gap.start), held->gap.end);
    return held->end - position - skipped;
}

void held_settle(struct held_letters *held, uint64_t position, size_t most)
{
    position = LESSER(position, held->end);
    size_t kept = LESSER(bytes_from(held, position), held->bytes.count - held->front);
    held->front = held->bytes.count - kept;
    if (position >= held->gap.start)
        held->gap = (struct interval){0, 0};
    if (kept / 3 > most) {
        uint64_t start = held->gap.end ? held->gap.start : held->end - kept + most;
        size_t head = kept - bytes_from(held, start);
        memmove(held->bytes.items + held->front + head,
                held->bytes.items + held->bytes.count - most, most);
        held->bytes.count = held->front + head + most;
        held->gap = (struct interval){start, held->end - most};
    }
    ARRAY_COMPACT(&held->bytes, &held->front);
}

const uint8_t *held_at(const struct held_letters *held, uint64_t position, size_t count)
{
    if (position + count > held->end ||
        (position < held->gap.end && position + count > held->gap.start) ||
        bytes_from(held, position) > held->bytes.count - held->front)
        return NULL;
    return held->bytes.items + held->bytes.count - bytes_from(held, position);
}
