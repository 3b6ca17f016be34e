#include "library/loci/trace.h"

#include "library/loci/blocks.h"
#include "library/loci/traceback.h"

/* A locus is aligned this many letters at a time, so that a long one takes little memory. */
#define PIECE ((size_t)1 << 16)

struct tracer {
    struct model model;
    struct motif motif;
    struct traceback traceback;
    uint32_t period;
    bool (*take)(void *context, const struct traced *);
    void *context;
};

static void code_letters(const struct alphabet *alphabet, const uint8_t *letters, size_t count,
                         uint8_t *sets)
{
    for (size_t i = 0; i < count; i++)
        sets[i] = alphabet->set.of[letters[i]];
}

/* Tells of the letters of one piece, and moves `*column` on past them. */
static bool trace_piece(struct tracer *tracer, const uint8_t *sets, ptrdiff_t length,
                        uint64_t offset, uint32_t *column)
{
    struct traceback *traceback = &tracer->traceback;
    if (!abelrun_traceback(traceback, tracer->model.settings->kernels, &tracer->motif, sets, length,
                           *column))
        return false;
    const struct edit *edit = traceback->edits.items;
    size_t left = traceback->edits.count;
    for (ptrdiff_t at = 0; at < length;) {
        for (; left && edit->position == at && (edit->kind == DELETION || edit->kind == JUMP);
             left--)
            edit++;
        struct traced traced = {
            offset + (uint64_t)at, 1,
            column_of(at + (left ? edit->diagonal : traceback->last_diagonal), tracer->period)};
        bool is_edit = left && edit->position == at;
        traced.is_inserted = is_edit && edit->kind == INSERTION;
        traced.is_match = !is_edit && sets[at] != OUTSIDE;
        while (traced.is_inserted && traced.count < left && edit[traced.count].kind == INSERTION &&
               edit[traced.count].position == at + traced.count)
            traced.count++;
        if (is_edit) {
            edit += traced.count;
            left -= traced.count;
        }
        at += traced.count;
        if (!tracer->take(tracer->context, &traced))
            return false;
    }
    *column = column_of(length + traceback->last_diagonal, tracer->period);
    return true;
}

bool abelrun_trace_locus(const struct settings *settings, const abelrun_run *locus,
                         const uint8_t *letters, bool (*take)(void *context, const struct traced *),
                         void *context)
{
    struct tracer tracer = {.period = locus->period, .take = take, .context = context};
    abelrun_model_init(&tracer.model, settings);
    size_t length = locus->end - locus->start;
    uint8_t *room = calloc(GREATER(LESSER(length, PIECE), locus->period) + 2 * PADDING, 1);
    if (!room)
        return false;
    uint8_t *sets = room + PADDING;
    code_letters(&settings->alphabet, (const uint8_t *)locus->motif, locus->period, sets);
    bool goes_on = abelrun_motif_set(&tracer.motif, &tracer.model, sets, locus->period);
    uint32_t column = (locus->period - locus->head) % locus->period;
    for (size_t done = 0, count; goes_on && done < length; done += count) {
        count = LESSER(PIECE, length - done);
        code_letters(&settings->alphabet, letters + done, count, sets);
        goes_on = trace_piece(&tracer, sets, (ptrdiff_t)count, done, &column);
    }
    free(room);
    free(tracer.motif.room.items);
    abelrun_traceback_free(&tracer.traceback);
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

bool abelrun_trace_blocks(const struct settings *settings, const abelrun_run *locus,
                          const uint8_t *letters,
                          bool (*take)(void *context, uint64_t offset, size_t size), void *context)
{
    struct model model;
    abelrun_model_init(&model, settings);
    size_t length = locus->end - locus->start - locus->head - locus->tail, filled = 0;
    struct profile profile = {0};
    uint8_t *block = malloc(locus->period + length), *sets = block ? block + locus->period : NULL;
    bool goes_on = block && abelrun_profile_reserve(&profile, length);
    for (unsigned code = 0; goes_on && code < settings->alphabet.size; code++) {
        size_t count = locus->vector.counts[settings->alphabet.place[code]];
        memset(block + filled, model.set_of[code], count);
        filled += count;
    }
    struct divider divider;
    if (goes_on) {
        code_letters(&settings->alphabet, letters + locus->head, length, sets);
        abelrun_divider_start(&divider, &model, block, locus->period, sets, &profile, 0, FORWARDS);
        while ((size_t)divider.length < length)
            divider_advance(&divider);
        link_blocks(&divider);
    }
    for (size_t at = 0; goes_on && at < length; at += (size_t)divider.sizes[at])
        goes_on = take(context, locus->head + at, (size_t)divider.sizes[at]);
    free(block);
    free(profile.room.items);
    return goes_on;
}
