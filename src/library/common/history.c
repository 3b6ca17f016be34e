#include "library/common/history.h"

#include "library/common/array.h"

void abelrun_history_init(struct history *history, const struct settings *settings, size_t keep,
                          size_t least_step)
{
    keep = whole_lines(keep);
    /* A step of at least `keep` letters pays for moving the ones that are kept. */
    *history = (struct history){
        .settings = settings, .keep = keep, .limit = keep + GREATER(keep, least_step)};
}

void abelrun_history_free(struct history *history)
{
    free(history->letters);
}

/* One block holds both arrays, with letters[0] and sums[1] each at the start of a cache line. */
static bool grow(struct history *history, size_t needed)
{
    size_t capacity = LESSER(whole_lines(GREATER(needed, 2 * history->capacity)), history->limit);
    size_t half = capacity + KERNEL_SLACK + HISTORY_LEAD;
    uint8_t *letters = aligned_alloc(CACHE_LINE, 2 * half);
    if (!letters)
        return false;
    memset(letters, 0, 2 * half);
    uint8_t *sums = letters + half - 1;
    if (history->letters) {
        memcpy(letters, history->letters, history->length);
        memcpy(sums, history->sums, history->length + 1);
        free(history->letters);
    }
    history->letters = letters;
    history->sums = sums;
    history->capacity = capacity;
    return true;
}

void abelrun_history_drop(struct history *history, size_t count)
{
    history->origin += count;
    history->length -= count;
    memmove(history->letters, history->letters + count, history->length);
    memmove(history->sums, history->sums + count, history->length + 1);
}

size_t abelrun_history_append(struct history *history, const char *letters, size_t count)
{
    if (history->length == history->limit)
        abelrun_history_drop(history, history->length - history->keep);
    count = LESSER(count, history->limit - history->length);
    if (history->length + count > history->capacity && !grow(history, history->length + count))
        return 0;

    uint8_t *added = history->letters + history->length;
    memcpy(added, letters, count);
    const struct settings *settings = history->settings;
    settings->kernels->prefix_sums(added, count, &settings->alphabet.hash,
                                   history->sums + history->length);
    if (history->holds_sets)
        settings->kernels->translate(added, count, &settings->alphabet.set, added);
    history->length += count;
    return count;
}
