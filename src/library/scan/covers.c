#include "library/scan/covers.h"

/* A run often comes with many others that are shifted by a letter or two. One will do for those
 * within this part of its length, or so many letters. */
#define MARGIN_SHARE 32
#define MOST_MARGIN 16

bool abelrun_covers_begin_tile(struct covers *covers, size_t length)
{
    size_t buckets = length / BUCKET_LETTERS + 1, known = covers->buckets.capacity;
    if (!ARRAY_RESERVE(&covers->buckets, buckets))
        return false;
    /* Free slots are compared too. */
    memset(covers->buckets.items + known, 0,
           (covers->buckets.capacity - known) * sizeof(struct bucket));
    covers->best_score = covers->best_period = 0;
    for (size_t i = 0; i < buckets; i++)
        memset(covers->buckets.items[i].scores, 0, sizeof covers->buckets.items[i].scores);
    return true;
}

/* It frees the slots of those that it supersedes, and takes that of the worst. */
static void add_to_bucket(struct bucket *bucket, struct cover added)
{
    const int32_t start = (int32_t)added.start, end = (int32_t)added.end,
                  score = (int32_t)added.score_tenths;
    for (size_t i = 0; i < BUCKET_COVERS; i++)
        bucket->scores[i] &=
            -((bucket->starts[i] < start) | (bucket->ends[i] > end) | (bucket->scores[i] > score));
    int32_t least = INT32_MAX; /* a score, with its slot in the low bits */
    for (size_t i = 0; i < BUCKET_COVERS; i++)
        least = LESSER(least, bucket->scores[i] * BUCKET_COVERS + (int32_t)i);
    if (least / BUCKET_COVERS > score)
        return;
    size_t slot = (size_t)least % BUCKET_COVERS;
    bucket->scores[slot] = score;
    bucket->starts[slot] = start;
    bucket->ends[slot] = end;
    bucket->has_wall_before[slot] = added.has_wall_before;
    bucket->has_wall_after[slot] = added.has_wall_after;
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
        add_to_bucket(&covers->buckets.items[bucket], cover);
}

void abelrun_covers_free(struct covers *covers)
{
    free(covers->buckets.items);
}
