#include "library/loci/trace.h"

#include "library/loci/blocks.h"

/* A locus is aligned this many letters at a time, so that a long one takes little memory. */
#define PIECE ((size_t)1 << 16)

/* One locus on its way. */
struct walk {
    bool (*take)(void *context, const struct traced *);
    void *context;
    uint64_t offset;     /* of the piece */
    int64_t column;      /* at which the piece is aligned */
    int64_t next_column; /* after the last that a letter took */
    int64_t last_column; /* where the line says that the locus ends */
};

void abelrun_tracer_free(struct tracer *tracer)
{
    free(tracer->motif.room.items);
    free(tracer->sets.items);
    abelrun_traceback_free(&tracer->traceback);
}

/* The letters as sets, with room to read on both sides. NULL if out of memory. */
static const uint8_t *sets_of(struct tracer *tracer, const uint8_t *letters, size_t count)
{
    if (!ARRAY_RESERVE(&tracer->sets, count + 2 * PADDING))
        return NULL;
    const struct settings *settings = tracer->model->settings;
    uint8_t *sets = (uint8_t *)memset(tracer->sets.items, OUTSIDE, PADDING) + PADDING;
    settings->kernels->translate(letters, count, &settings->alphabet.set, sets);
    memset(sets + count, OUTSIDE, PADDING);
    return sets;
}

/* After a jump backwards the columns come twice. The second time, their letters are inserted. */
static bool trace_piece(struct tracer *tracer, struct walk *walk, const uint8_t *sets,
                        ptrdiff_t length)
{
    struct traceback *traceback = &tracer->traceback;
    uint32_t first = column_of(walk->column % tracer->motif.period, tracer->motif.period);
    const int64_t base = walk->column - first;
    traceback->wished_diagonal = (int32_t)(walk->last_column - base - length);
    if (!sets || !abelrun_traceback(traceback, tracer->model->settings->kernels, &tracer->motif,
                                    sets, length, first))
        return false;
    for (size_t at = 0, next = 0, count = traceback->edits.count; at < (size_t)length; at++) {
        const struct edit *edits = traceback->edits.items;
        while (next < count && edits[next].position == (ptrdiff_t)at &&
               (edits[next].kind == DELETION || edits[next].kind == JUMP))
            next++;
        int64_t column =
            base + (int64_t)at + (next < count ? edits[next].diagonal : traceback->last_diagonal);
        bool is_edit = next < count && edits[next].position == (ptrdiff_t)at;
        bool is_inserted = column < walk->next_column || (is_edit && edits[next].kind == INSERTION);
        column = GREATER(column, walk->next_column);
        walk->next_column = column + !is_inserted;
        next += is_edit;
        if (!walk->take(walk->context,
                        &(struct traced){walk->offset + at, (uint64_t)column, is_inserted,
                                         !is_inserted && !is_edit && sets[at] != OUTSIDE}))
            return false;
    }
    walk->offset += (uint64_t)length;
    walk->column = base + length + traceback->last_diagonal;
    return true;
}

bool abelrun_trace_locus(struct tracer *tracer, const abelrun_run *locus, const uint8_t *letters,
                         bool (*take)(void *context, const struct traced *), void *context)
{
    const uint8_t *motif = sets_of(tracer, (const uint8_t *)locus->motif, locus->period);
    bool goes_on = motif && abelrun_motif_set(&tracer->motif, tracer->model, motif, locus->period);
    int64_t first = (int64_t)first_column_of(locus);
    struct walk walk = {
        take,  context,
        0,     first,
        first, first + (int64_t)(locus->head + locus->copies * locus->period + locus->tail)};
    for (size_t length = locus->end - locus->start; goes_on && walk.offset < length;) {
        size_t count = LESSER(PIECE, length - walk.offset);
        tracer->traceback.has_wish = walk.offset + count == length;
        goes_on = trace_piece(tracer, &walk, sets_of(tracer, letters + walk.offset, count),
                              (ptrdiff_t)count);
    }
    return goes_on;
}

/* Turns the sizes on the way back from the end into sizes on the way there. */
static void link_blocks(const struct divider *divider)
{
    int32_t later = 0;
    for (ptrdiff_t at = divider->length; at >= 0; at -= GREATER(later, 1)) {
        int32_t size = divider->sizes[at];
        divider->sizes[at] = later;
        later = size;
    }
}

bool abelrun_trace_blocks(struct tracer *tracer, const abelrun_run *locus, const uint8_t *letters,
                          bool (*take)(void *context, uint64_t offset, size_t size), void *context)
{
    const struct model *model = tracer->model;
    const struct alphabet *alphabet = &model->settings->alphabet;
    size_t length = locus->end - locus->start - locus->head - locus->tail, filled = 0;
    struct profile *profile = &tracer->traceback.profile;
    const uint8_t *sets = sets_of(tracer, letters + locus->head, length);
    uint8_t *block = malloc(locus->period);
    bool goes_on = sets && block && abelrun_profile_reserve(profile, length);
    for (unsigned code = 0; goes_on && code < alphabet->size; code++) {
        size_t count = locus->vector.counts[alphabet->place[code]];
        memset(block + filled, model->set_of[code], count);
        filled += count;
    }
    struct divider divider;
    int32_t surplus[ABELRUN_LETTERS + 1];
    if (goes_on) {
        divider_start(&divider, surplus, model, block, locus->period, sets, profile, 0, FORWARDS);
        while ((size_t)divider.length < length)
            divider_advance(&divider);
        link_blocks(&divider);
    }
    for (size_t at = 0; goes_on && at < length; at += (size_t)divider.sizes[at])
        goes_on = take(context, locus->head + at, (size_t)divider.sizes[at]);
    free(block);
    return goes_on;
}

void abelrun_count_surplus(const struct alphabet *alphabet, const abelrun_run *locus,
                           const uint8_t *block, size_t size, int surplus[ABELRUN_LETTERS + 1])
{
    for (unsigned code = 0; code <= alphabet->size; code++)
        surplus[code] =
            code < alphabet->size ? -(int)locus->vector.counts[alphabet->place[code]] : 0;
    for (size_t i = 0; i < size; i++)
        surplus[alphabet->code[block[i]]]++;
}
