/* The detector for one vector. Every run begins with a square of it, so a kernel lists the places
 * where hashes allow one, and the tracker reads only the letters around those. */
#include "library/find/detector.h"

#include "library/common/array.h"
#include "library/common/vector.h"
#include "library/find/paper.h"
#include "library/find/tracker.h"

/* Above this period, a false alarm costs the tracker more than a second hash does. */
#define SECOND_HASH_PERIOD 64

struct abelrun_detector {
    struct settings settings;
    struct target target;
    struct history history;
    struct tracker tracker;
    struct paper paper;
    abelrun_status status;

    uint8_t weight;         /* of a block, under the first hash */
    uint64_t second_weight; /* and under the second */
    uint64_t weighed_end;   /* of the block last weighed with the second hash, or 0 */
    uint64_t weighed;
};

static uint64_t weigh_again(const abelrun_detector *detector, uint64_t from, uint64_t to)
{
    return detector->settings.kernels->total_weight(history_at(&detector->history, from), to - from,
                                                    &detector->settings.alphabet.second_hash);
}

/* Slides on from the last block weighed where that is cheaper, so no letter is read over twice. */
static bool passes_second_hash(abelrun_detector *detector, uint64_t end)
{
    uint64_t period = detector->target.period, last = detector->weighed_end;
    if (last && end - last < period / 2)
        detector->weighed +=
            weigh_again(detector, last, end) - weigh_again(detector, last - period, end - period);
    else
        detector->weighed = weigh_again(detector, end - period, end);
    detector->weighed_end = end;
    return detector->weighed == detector->second_weight;
}

static abelrun_status visit_square(abelrun_detector *detector, uint64_t end)
{
    struct tracker *tracker = &detector->tracker;
    if (end <= tracker->position)
        return ABELRUN_OK;
    /* A gap weighs 0, so that weight alone would let every position of one through. */
    bool check_again = detector->target.period > SECOND_HASH_PERIOD || detector->weight == 0;
    if (check_again && !passes_second_hash(detector, end))
        return ABELRUN_OK;

    uint64_t reach = 3 * (uint64_t)detector->target.period - 1; /* a head and two blocks */
    if (end - tracker->position > reach)
        abelrun_tracker_restart(tracker, &detector->target, end - reach);
    return abelrun_tracker_advance(tracker, &detector->target, &detector->history, end);
}

/* Takes in the last `added` letters of the history. */
static abelrun_status track(abelrun_detector *detector, size_t added)
{
    const struct history *history = &detector->history;
    abelrun_status status = ABELRUN_OK;
    if (tracker_is_open(&detector->tracker))
        status = abelrun_tracker_advance(&detector->tracker, &detector->target, history, 0);

    size_t period = detector->target.period;
    size_t end = GREATER(history->length - added + 1, 2 * period);
    for (; end <= history->length; end += KERNEL_MAX_POSITIONS) {
        uint32_t offsets[KERNEL_MAX_POSITIONS + KERNEL_SLACK];
        size_t count = LESSER(history->length + 1 - end, KERNEL_MAX_POSITIONS);
        size_t found = detector->settings.kernels->find_squares(history->sums + end, count, period,
                                                                detector->weight, offsets);
        for (size_t i = 0; i < found && status == ABELRUN_OK; i++)
            status = visit_square(detector, history->origin + end + offsets[i]);
    }
    return status;
}

abelrun_status abelrun_detector_feed(abelrun_detector *detector, const char *letters, size_t count)
{
    while (count && detector->status == ABELRUN_OK) {
        size_t added = abelrun_history_append(&detector->history, letters, count);
        if (!added)
            detector->status = ABELRUN_NO_MEMORY;
        else if (detector->settings.use_paper)
            detector->status =
                abelrun_paper_advance(&detector->paper, &detector->target, &detector->history);
        else
            detector->status = track(detector, added);
        letters += added;
        count -= added;
    }
    return detector->status;
}

abelrun_status abelrun_detector_finish(abelrun_detector *detector)
{
    abelrun_status status = detector->status;
    if (status == ABELRUN_OK)
        status = detector->settings.use_paper
                     ? abelrun_paper_finish(&detector->paper, &detector->target, &detector->history)
                     : abelrun_tracker_finish(&detector->tracker, &detector->target);
    abelrun_detector_reset(detector);
    return status;
}

uint64_t abelrun_detector_settled(const abelrun_detector *detector)
{
    uint64_t open = detector->settings.use_paper
                        ? abelrun_paper_open_start(&detector->paper, &detector->target)
                        : tracker_open_start(&detector->tracker);
    /* A run that is not open yet completes its second block with a letter still to come. */
    uint64_t fed = history_end(&detector->history),
             reach = 3 * (uint64_t)detector->target.period - 2;
    uint64_t unseen = fed > reach ? fed - reach : 0;
    return GREATER(LESSER(open, unseen), detector->target.next_start);
}

void abelrun_detector_reset(abelrun_detector *detector)
{
    detector->status = ABELRUN_OK;
    detector->weighed_end = 0;
    detector->target.next_start = 0;
    history_restart(&detector->history, 0);
    if (detector->settings.use_paper)
        abelrun_paper_reset(&detector->paper, &detector->target);
    else
        abelrun_tracker_restart(&detector->tracker, &detector->target, 0);
}

static abelrun_status set_target(abelrun_detector *detector, const abelrun_vector *vector)
{
    const struct alphabet *alphabet = &detector->settings.alphabet;
    struct target *target = &detector->target;
    target->settings = &detector->settings;
    target->run.vector = *vector;
    abelrun_status status = abelrun_vector_fit(&target->run.vector, alphabet);
    if (status != ABELRUN_OK)
        return status;

    for (unsigned code = 0; code < alphabet->size; code++) {
        uint32_t count = target->run.vector.counts[alphabet->place[code]];
        int letter = 'A' + alphabet->place[code];
        target->counts[code] = count;
        target->period += count;
        detector->weight = (uint8_t)(detector->weight + count * alphabet->hash.of[letter]);
        detector->second_weight += (uint64_t)count * alphabet->second_hash.of[letter];
    }
    target->run.period = target->period;
    target->bits = abelrun_block_bits(&detector->settings.scorer, target->counts, target->period);
    /* The tracker may resume three periods before a square's end, and looks one further back. */
    abelrun_history_init(&detector->history, &detector->settings, 4 * (size_t)target->period,
                         KERNEL_MAX_POSITIONS);
    return ABELRUN_OK;
}

abelrun_status abelrun_detector_new(abelrun_detector **detector, const abelrun_vector *vector,
                                    const abelrun_options *options, abelrun_callback callback,
                                    void *context)
{
    *detector = NULL;
    if (!vector || !callback)
        return ABELRUN_BAD_ARGUMENT;
    abelrun_detector *made = calloc(1, sizeof *made);
    if (!made)
        return ABELRUN_NO_MEMORY;
    made->target.receiver = (struct receiver){callback, context};
    abelrun_status status = abelrun_settings_init(&made->settings, options);
    if (status == ABELRUN_OK)
        status = set_target(made, vector);
    if (status != ABELRUN_OK) {
        free(made);
        return status;
    }
    abelrun_detector_reset(made);
    *detector = made;
    return ABELRUN_OK;
}

void abelrun_detector_free(abelrun_detector *detector)
{
    if (!detector)
        return;
    abelrun_history_free(&detector->history);
    abelrun_tracker_free(&detector->tracker);
    abelrun_paper_free(&detector->paper);
    free(detector);
}
