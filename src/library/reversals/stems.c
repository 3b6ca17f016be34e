/* Every pair of perfect arms that can grow neither outwards nor into its spacer.
 *
 * At each place where a right arm may start, its first word is looked up among the turned words
 * that end within a spacer before. Those whose inner letter would pair too are passed over, a row
 * at a time, so each that is met starts a pair. Arms that meet in the middle are followed from what
 * their mirror image in a longer pair has shown, as in Manacher's algorithm. So an array such as
 * (AT)n takes linear time. Positions count from PADDING before the record's start. */
#include "library/reversals/describer.h"

/* Bits by which the lists of words outnumber those within a spacer, so that few share one. */
#define SPARE_BITS 5
/* So many lists take 32 MiB. */
#define MOST_HASH_BITS 22
#define GOLDEN 0x9e3779b97f4a7c15

/* A left arm that ends at a position. The links are distances back, or 0. */
struct left_end {
    uint32_t earlier; /* in its list */
    uint32_t unlike;  /* the same, to one whose inner letter differs from its own */
};

/* Arms that meet in the middle, by the sum of their inner boundaries. */
struct meeting {
    uint64_t sum;
    uint32_t length;
};

/* The search for one kind. */
struct stems {
    abelrun_kind kind;
    uint8_t partner[UINT8_MAX + 1]; /* by set; of an outside position, one that no letter is */
    uint64_t *lists;                /* by hash: the last position, plus the epoch */
    struct left_end *ends;          /* a ring */
    ARRAY(struct meeting) meetings; /* in order, from `front` on */
    size_t front;
    struct meeting furthest;
};

struct exact_finder {
    struct finder finder;
    struct model model;
    struct history history;
    struct reversal_describer describer;
    struct scene scene;
    struct stems stems[2];
    size_t kinds;
    uint64_t shortest, longest, spacer;
    unsigned word_length, letter_bits, hash_bits;
    uint64_t ring_mask;
    uint64_t cursor;    /* the right arms that start before this have been tried */
    uint64_t blind_end; /* of the pairs that might differ had the record begun earlier */
    uint64_t epoch;     /* puts the words of earlier records out of reach */
};

static bool do_pair(const struct stems *stems, uint8_t left, uint8_t right)
{
    return stems->partner[left] == right;
}

static abelrun_status report_pair(struct exact_finder *exact, abelrun_kind kind, uint64_t left_end,
                                  uint64_t right_start, uint64_t length)
{
    struct reporter *reporter = &exact->describer.reporter;
    const ptrdiff_t arm = (ptrdiff_t)length, whole = (ptrdiff_t)(right_start - left_end) + 2 * arm;
    if (!abelrun_periods_have(&reporter->periods, (uint32_t)length) ||
        (uint64_t)whole < exact->model.settings->min_length ||
        least_copies(exact->model.settings, (uint32_t)length) > 2)
        return ABELRUN_OK;
    const struct strand strand = {&exact->model, history_at(&exact->history, left_end - length),
                                  whole};
    struct copy copies[] = {{{0, arm}}, {{whole - arm, whole}, true}};
    struct scene *scene = &exact->scene;
    abelrun_arena_clear(&scene->arena);
    scene->kind = kind;
    scene->strand = &strand;
    struct reversal pair = {
        abelrun_whole_motif(&scene->arena, &exact->model, strand.letters, length), copies, 2};
    abelrun_run run;
    const bool has_memory = pair.motif.period && abelrun_score_reversal(scene, &pair) &&
                            abelrun_describe_reversal(&exact->describer, scene, &pair,
                                                      left_end - length - PADDING, &run);
    scene->strand = NULL;
    return has_memory ? abelrun_report_result(reporter, &run) : ABELRUN_NO_MEMORY;
}

/* The length of the arms, of which so many letters are known to pair. */
static uint64_t arm_length(struct exact_finder *exact, const struct stems *stems, uint64_t left_end,
                           uint64_t right_start, uint64_t known)
{
    const uint8_t *left = history_at(&exact->history, left_end) - 1,
                  *right = history_at(&exact->history, right_start);
    uint64_t length = known;
    while (length < exact->longest && do_pair(stems, *(left - length), right[length]))
        length++;
    exact->finder.steps += length - known + 1;
    return length;
}

static uint64_t end_of(struct meeting meeting)
{
    return (meeting.sum + 1) / 2 + meeting.length;
}

/* How long the arms around a middle are at least, by their mirror image in those that reach
 * furthest. */
static uint64_t known_length(const struct stems *stems, uint64_t sum)
{
    const uint64_t start = (sum + 1) / 2, end = end_of(stems->furthest),
                   image = 2 * stems->furthest.sum - sum;
    if (end <= start)
        return 0;
    size_t first;
    FIRST_WHERE(first, stems->front, stems->meetings.count,
                stems->meetings.items[first].sum >= image);
    return first < stems->meetings.count && stems->meetings.items[first].sum == image
               ? LESSER(end - start, stems->meetings.items[first].length)
               : 0;
}

static abelrun_status follow(struct exact_finder *exact, struct stems *stems, uint64_t left_end,
                             uint64_t right_start)
{
    const uint64_t sum = left_end + right_start;
    const bool do_meet = right_start - left_end <= 1;
    const uint64_t length =
        arm_length(exact, stems, left_end, right_start, do_meet ? known_length(stems, sum) : 0);
    if (left_end - length < 2 * PADDING)
        exact->blind_end = GREATER(exact->blind_end, right_start + exact->longest);
    if (do_meet && length >= exact->word_length) {
        const struct meeting meeting = {sum, (uint32_t)length};
        while (stems->front < stems->meetings.count &&
               stems->meetings.items[stems->front].sum + 4 * exact->longest < sum)
            stems->front++;
        ARRAY_COMPACT(&stems->meetings, &stems->front);
        if (!ARRAY_PUSH(&stems->meetings, meeting))
            return ABELRUN_NO_MEMORY;
        /* A middle letter that is not its own partner differs from its mirror image. */
        if (end_of(meeting) > end_of(stems->furthest) &&
            (sum % 2 == 0 || stems->kind == ABELRUN_KIND_MIRROR))
            stems->furthest = meeting;
    }
    return length >= exact->shortest
               ? report_pair(exact, stems->kind, left_end, right_start, length)
               : ABELRUN_OK;
}

/* Follows the left arms of a list, from the nearest back. The two nearest come last, in the order
 * of their middles. */
static abelrun_status try_list(struct exact_finder *exact, struct stems *stems, uint64_t start,
                               uint64_t distance)
{
    const uint8_t *right = history_at(&exact->history, start);
    bool do_meet[2] = {false};
    abelrun_status status = ABELRUN_OK;
    for (uint64_t step = 1; step && distance <= exact->spacer && status == ABELRUN_OK;
         distance += step) {
        const struct left_end end = stems->ends[(start - distance) & exact->ring_mask];
        step = end.earlier;
        if (distance <= 1)
            do_meet[distance] = true;
        else if (do_pair(stems, *(right - distance), right[-1]))
            step = end.unlike;
        else
            status = follow(exact, stems, start - distance, start);
    }
    for (uint64_t spacer = 2; spacer-- > 0 && status == ABELRUN_OK;)
        status = do_meet[spacer] ? follow(exact, stems, start - spacer, start) : ABELRUN_OK;
    return status;
}

static void add_left_end(const struct exact_finder *exact, struct stems *stems, uint64_t *list,
                         const uint8_t *inner, uint64_t position)
{
    const uint64_t distance = position + exact->epoch - *list;
    struct left_end added = {0};
    if (distance <= exact->spacer) {
        const uint32_t further = stems->ends[(position - distance) & exact->ring_mask].unlike;
        const uint64_t unlike = *(inner - distance) != *inner ? distance
                                : further                     ? distance + further
                                                              : 0;
        added =
            (struct left_end){(uint32_t)distance, unlike <= exact->spacer ? (uint32_t)unlike : 0};
    }
    stems->ends[position & exact->ring_mask] = added;
    *list = position + exact->epoch;
}

/* Tries the right arms that start from the cursor up to a limit. */
static abelrun_status search_kind(struct exact_finder *exact, struct stems *stems, uint64_t limit)
{
    const unsigned bits = exact->letter_bits, word_bits = exact->word_length * bits,
                   shift = 64 - exact->hash_bits;
    const ptrdiff_t length = exact->word_length, count = (ptrdiff_t)(limit - exact->cursor);
    const uint8_t *letters = history_at(&exact->history, exact->cursor),
                  *code_of = exact->model.code_of;
    const uint64_t letter_mask = ((uint64_t)1 << bits) - 1, mask = UINT64_MAX >> (64 - word_bits),
                   complement = stems->kind == ABELRUN_KIND_INVERTED ? 3 : 0;
    uint64_t turned = 0, ahead = 0;
    ptrdiff_t behind_inside = 0;
    abelrun_status status = ABELRUN_OK;
    for (ptrdiff_t at = -length; at < count && status == ABELRUN_OK; at++) {
        turned = turned >> bits | ((code_of[letters[at - 1]] & letter_mask) ^ complement)
                                      << (word_bits - bits);
        ahead = (ahead << bits | (code_of[letters[at + length - 1]] & letter_mask)) & mask;
        behind_inside = letters[at - 1] == OUTSIDE ? 0 : behind_inside + 1;
        if (at < 0)
            continue;
        const uint64_t position = exact->cursor + (uint64_t)at;
        if (behind_inside >= length)
            add_left_end(exact, stems, &stems->lists[turned * GOLDEN >> shift], letters + at,
                         position);
        const uint64_t distance = position + exact->epoch - stems->lists[ahead * GOLDEN >> shift];
        if (distance <= exact->spacer && !memchr(letters + at, OUTSIDE, (size_t)length))
            status = try_list(exact, stems, position, distance);
    }
    return status;
}

static abelrun_status advance(struct exact_finder *exact, uint64_t limit)
{
    abelrun_status status = ABELRUN_OK;
    for (size_t i = 0; i < exact->kinds && status == ABELRUN_OK; i++)
        status = search_kind(exact, &exact->stems[i], limit);
    exact->cursor = limit;
    return status;
}

static uint64_t settled(const struct finder *finder)
{
    const struct exact_finder *exact = (const struct exact_finder *)finder;
    const uint64_t reach = exact->longest + exact->spacer + PADDING;
    return GREATER(exact->cursor, reach) - reach;
}

static abelrun_status feed(struct finder *finder, const char *letters, size_t count, size_t *taken)
{
    struct exact_finder *exact = (struct exact_finder *)finder;
    if (!(*taken = abelrun_take_letters(&exact->history, settled(finder), letters, count)))
        return ABELRUN_NO_MEMORY;
    const uint64_t end = history_end(&exact->history), ahead = exact->longest + PADDING;
    const abelrun_status status =
        end >= exact->cursor + ahead + PADDING ? advance(exact, end - ahead) : ABELRUN_OK;
    /* Had the record begun earlier, arms too short to be met might be the longest. */
    if (settled(finder) >= PADDING)
        finder->blind_reach = GREATER(exact->blind_end, exact->shortest + exact->spacer + ahead);
    return status;
}

static abelrun_status finish(struct finder *finder)
{
    struct exact_finder *exact = (struct exact_finder *)finder;
    const uint64_t end = history_end(&exact->history);
    return !end                           ? ABELRUN_OK
           : abelrun_pad(&exact->history) ? advance(exact, end)
                                          : ABELRUN_NO_MEMORY;
}

static void reset(struct finder *finder)
{
    struct exact_finder *exact = (struct exact_finder *)finder;
    finder->blind_reach = NO_HANDOVER;
    history_restart(&exact->history, 0);
    exact->epoch += exact->cursor + exact->spacer + 1;
    exact->cursor = PADDING;
    exact->blind_end = 0;
    for (struct stems *stems = exact->stems; stems < exact->stems + exact->kinds; stems++) {
        stems->meetings.count = stems->front = 0;
        stems->furthest = (struct meeting){0};
    }
    abelrun_reporter_forget(&exact->describer.reporter, UINT64_MAX);
}

static bool add_kind(struct exact_finder *exact, abelrun_kind kind)
{
    struct stems *stems = &exact->stems[exact->kinds++];
    stems->kind = kind;
    for (unsigned set = 0; set <= UINT8_MAX; set++)
        stems->partner[set] = set == OUTSIDE                  ? UINT8_MAX
                              : kind == ABELRUN_KIND_INVERTED ? complement_of_set((uint8_t)set)
                                                              : (uint8_t)set;
    stems->lists = calloc((size_t)1 << exact->hash_bits, sizeof *stems->lists);
    stems->ends = calloc(exact->ring_mask + 1, sizeof *stems->ends);
    return stems->lists && stems->ends;
}

static abelrun_status init(struct finder *finder, const void *question,
                           const abelrun_options *options)
{
    struct exact_finder *exact = (struct exact_finder *)finder;
    abelrun_model_init(&exact->model, finder->settings);
    const abelrun_status status = abelrun_reversal_describer_init(&exact->describer, finder,
                                                                  &exact->model, question, options);
    if (status != ABELRUN_OK)
        return status;
    exact->shortest = exact->describer.reporter.periods.items->first;
    exact->longest = longest_reported(&exact->describer.reporter);
    exact->spacer = options->max_spacer;
    exact->letter_bits =
        32 - (unsigned)__builtin_clz(GREATER(2, finder->settings->alphabet.size) - 1);
    exact->word_length = (unsigned)LESSER(exact->shortest, 64 / exact->letter_bits);
    const unsigned ring_bits = 64 - (unsigned)__builtin_clzll(exact->spacer + 1);
    exact->ring_mask = ((uint64_t)1 << ring_bits) - 1;
    exact->hash_bits = LESSER(ring_bits + SPARE_BITS, MOST_HASH_BITS);
    for (abelrun_kind kind = ABELRUN_KIND_MIRROR; kind <= ABELRUN_KIND_INVERTED; kind++)
        if (is_sought(kind, finder->settings, options) && !add_kind(exact, kind))
            return ABELRUN_NO_MEMORY;
    abelrun_history_init(&exact->history, finder->settings,
                         2 * exact->longest + exact->spacer + 4 * PADDING + 2 * HISTORY_STEP,
                         HISTORY_STEP);
    exact->history.holds_sets = true;
    return ABELRUN_OK;
}

static void release(struct finder *finder)
{
    struct exact_finder *exact = (struct exact_finder *)finder;
    for (struct stems *stems = exact->stems; stems < exact->stems + exact->kinds; stems++) {
        free(stems->lists);
        free(stems->ends);
        free(stems->meetings.items);
    }
    abelrun_history_free(&exact->history);
    abelrun_reversal_describer_free(&exact->describer);
    abelrun_arena_free(&exact->scene.arena);
    price_sums_free(&exact->scene.prices);
}

abelrun_status abelrun_search_new_exact_reversals(abelrun_search **search,
                                                  const abelrun_period_range *ranges, size_t count,
                                                  const abelrun_options *options,
                                                  abelrun_callback callback, void *context)
{
    static const struct finder_type type = {
        sizeof(struct exact_finder), init, feed, settled, finish, reset, release};
    return search_of_periods(search, &type, (struct period_question){ranges, count}, options,
                             (struct receiver){callback, context});
}
