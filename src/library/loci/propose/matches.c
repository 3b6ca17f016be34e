#include "library/loci/propose/matches.h"

/* Seeds of one lag often lie in one exact match, which is grown only once if it is remembered. */
#define REMEMBERED 32

static struct span grown_at_lag(const struct strand *strand, struct span span, uint32_t lag)
{
    const ptrdiff_t before = span.from - lag;
    return (struct span){
        span.from -
            matching_length(other_strand(strand)->letters + strand->length - before, lag, before),
        span.to + matching_length(strand->letters + span.to, lag, strand->length - span.to)};
}

static struct span grown_on_motif(const struct strand *strand, struct span span, struct motif motif,
                                  ptrdiff_t diagonal)
{
    return (struct span){
        span.from - fitting_length(reversed_motif(motif),
                                   other_strand(strand)->letters + strand->length - span.from,
                                   -span.from - diagonal, span.from),
        span.to + fitting_length(motif, strand->letters + span.to, span.to + diagonal,
                                 strand->length - span.to)};
}

/* Given motifs are all tried together. */
static size_t list_for(enum seed_kind kind, const struct seed *seed)
{
    return kind == GIVEN ? 0 : (size_t)(31 - __builtin_clz(seed->lag));
}

bool abelrun_list_matches(struct matches *matches, const struct seeds *seeds, enum seed_kind kind,
                          const struct strand *forward, uint64_t origin)
{
    const struct seed_queue *queue = &seeds->queues[kind];
    struct match remembered[REMEMBERED];
    uint32_t is_remembered = 0; /* a bit for each */
    for (; matches->octaves; matches->octaves &= matches->octaves - 1)
        matches->lists[__builtin_ctz(matches->octaves)].count = 0;
    for (size_t i = queue->front; i < queue->list.count; i++) {
        const struct seed *seed = &queue->list.items[i];
        struct span span = seed_span(seed, origin);
        if (span.from >= forward->length)
            break;
        const struct motif *motif =
            kind == GIVEN ? &seeds->given->list.items[seed->motif].motif : NULL;
        const uint32_t lag = motif ? (uint32_t)((seed->lag + origin) % motif->period) : seed->lag,
                       slot = (lag + seed->motif) % REMEMBERED;
        span = span_shared(span, (struct span){motif ? 0 : lag, forward->length});
        const struct match *last = is_remembered >> slot & 1 ? &remembered[slot] : NULL;
        if (span_length(span) <= 0 || (last && last->lag == lag && last->motif == seed->motif &&
                                       span_holds(match_span(last), span)))
            continue;
        span =
            motif ? grown_on_motif(forward, span, *motif, lag) : grown_at_lag(forward, span, lag);
        struct match match = {(int32_t)span.from, (int32_t)span.to, lag, seed->motif & INT32_MAX};
        if (!last || !span_holds(match_span(last), span))
            remembered[slot] = match;
        is_remembered |= 1U << slot;
        matches->octaves |= 1U << list_for(kind, seed);
        if (!ARRAY_PUSH(&matches->lists[list_for(kind, seed)], match))
            return false;
    }
    return true;
}

/* The letters that follow a span on a strand, as a number. */
static uint64_t flank_on(const struct strand *strand, struct span span)
{
    uint64_t flank;
    memcpy(&flank, strand->letters + span_on(strand, span).to, sizeof flank);
    return flank;
}

const struct strand *abelrun_strand_for(const struct strand *forward, struct span span)
{
    return forward + (flank_on(forward + 1, span) < flank_on(forward, span));
}

uint64_t abelrun_match_key(const struct match *match, size_t index, const struct strand *forward,
                           struct span span)
{
    const uint64_t length = (uint64_t)span_length(match_span(match)),
                   hash = (flank_on(forward, span) + flank_on(forward + 1, span) +
                           (uint64_t)span_length(span)) *
                          0x9e3779b97f4a7c15;
    return (UINT16_MAX - LESSER(length, UINT16_MAX)) << 48 | hash >> 48 << 32 | index;
}

void abelrun_matches_free(struct matches *matches)
{
    for (size_t octave = 0; octave < OCTAVES; octave++)
        free(matches->lists[octave].items);
}
