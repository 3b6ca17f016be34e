#include "library/scan/covers.h"

/* A run often comes with many others that are shifted by a letter or two. One will do for those
 * within this part of its length, or so many letters. */
#define MARGIN_SHARE 32
#define MOST_MARGIN 16

bool abelrun_covers_begin_tile(struct covers *covers, size_t length)
{
    size_t buckets = length / BUCKET_LETTERS + 1;
    if (!ARRAY_RESERVE(&covers->counts, buckets) ||
        !ARRAY_RESERVE(&covers->by_bucket, buckets * BUCKET_COVERS))
        return false;
    covers->best_score = covers->best_period = 0;
    memset(covers->counts.items, 0, buckets);
    return true;
}

static bool supersedes(const struct cover *one, const struct cover *other)
{
    return (one->start <= other->start) & (other->end <= one->end) &
           (one->score_tenths >= other->score_tenths);
}

/* Keeps the bucket in order of score, and lets the worst go if it is full. */
static uint8_t add_to_bucket(struct cover *bucket, size_t count, struct cover added)
{
    size_t place = 0;
    while (place < count && bucket[place].score_tenths > added.score_tenths)
        place++;
    size_t kept = place;
    for (struct cover moving = added; kept < BUCKET_COVERS;) {
        while (place < count && supersedes(&added, &bucket[place]))
            place++;
        bool is_last = place == count;
        struct cover next = is_last ? moving : bucket[place++];
        bucket[kept++] = moving;
        if (is_last)
            break;
        moving = next;
    }
    return (uint8_t)kept;
}

void abelrun_covers_add(struct covers *covers, struct cover cover, uint32_t period)
{
    uint32_t margin = LESSER((cover.end - cover.start) / MARGIN_SHARE, MOST_MARGIN);
    if (covers_hold(covers, cover.start + margin, cover.end - margin, cover.score_tenths - 1))
        return;
    if (cover.score_tenths > covers->best_score) {
        covers->best_score = cover.score_tenths;
        covers->best_period = period;
    }
    for (size_t bucket = cover.start / BUCKET_LETTERS; bucket * BUCKET_LETTERS < cover.end;
         bucket++)
        covers->counts.items[bucket] = add_to_bucket(
            covers->by_bucket.items + bucket * BUCKET_COVERS, covers->counts.items[bucket], cover);
}

void abelrun_covers_free(struct covers *covers)
{
    free(covers->counts.items);
    free(covers->by_bucket.items);
}
