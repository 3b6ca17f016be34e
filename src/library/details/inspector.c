/* The details of a result: its blocks, its edits, and what follows from them. */
#include "library/common/words.h"
#include "library/details/copies.h"

struct abelrun_inspector {
    struct settings settings;
    struct model model;
    uint32_t longest_period;

    /* The result at hand. */
    const abelrun_run *result;
    const uint8_t *letters;
    abelrun_details details;
    offset_list boundaries;

    /* Room to work in. */
    struct tracer tracer;
    struct copies copies;
    offset_list numbers;
};

static bool divide_run(abelrun_inspector *inspector)
{
    const abelrun_run *run = inspector->result;
    for (uint64_t end = run->head + run->period; end <= run->end - run->start - run->tail;
         end += run->period)
        if (!ARRAY_PUSH(&inspector->boundaries, end))
            return false;
    return true;
}

/* A letter too many and another too few are one substitution. */
static bool take_shuffled_block(void *context, uint64_t offset, size_t size)
{
    abelrun_inspector *inspector = context;
    const struct alphabet *alphabet = &inspector->settings.alphabet;
    int surplus[ABELRUN_LETTERS + 1], excess = 0, lack = 0;
    abelrun_count_surplus(alphabet, inspector->result, inspector->letters + offset, size, surplus);
    for (unsigned code = 0; code <= alphabet->size; code++)
        *(surplus[code] > 0 ? &excess : &lack) += abs(surplus[code]);
    int changed = LESSER(excess, lack);
    inspector->details.substitutions += (uint64_t)changed;
    inspector->details.insertions += (uint64_t)(excess - changed);
    inspector->details.deletions += (uint64_t)(lack - changed);
    return ARRAY_PUSH(&inspector->boundaries, offset + size);
}

/* Joins the two neighbouring blocks that are shortest together. */
static void join_shortest(offset_list *boundaries)
{
    uint64_t *at = boundaries->items;
    size_t best = 1;
    for (size_t i = 2; i + 1 < boundaries->count; i++)
        best = at[i + 1] - at[i - 1] < at[best + 1] - at[best - 1] ? i : best;
    memmove(at + best, at + best + 1, (--boundaries->count - best) * sizeof *at);
}

/* False if no block has two letters. The list has room. */
static bool halve_longest(offset_list *boundaries)
{
    uint64_t *at = boundaries->items;
    size_t best = 1;
    for (size_t i = 2; i < boundaries->count; i++)
        best = at[i] - at[i - 1] > at[best] - at[best - 1] ? i : best;
    uint64_t middle = (at[best - 1] + at[best]) / 2;
    if (middle == at[best - 1])
        return false;
    *(uint64_t *)array_insert_capped(at, &boundaries->count, SIZE_MAX, best, sizeof *at) = middle;
    return true;
}

/* In a decayed locus, an alignment with a block more or less than its line's can be as good. */
static bool keep_to_copies(offset_list *boundaries, uint64_t copies)
{
    if (!ARRAY_RESERVE(boundaries, copies + 1))
        return false;
    while (boundaries->count > copies + 1)
        join_shortest(boundaries);
    while (boundaries->count < copies + 1 && halve_longest(boundaries))
        continue;
    return true;
}

/* The ends are the line's own. An indel near one can put a boundary of the alignment a little way
 * off it, and that is left out. */
static bool divide_tandem(abelrun_inspector *inspector)
{
    const abelrun_run *locus = inspector->result;
    const offset_list *starts = &inspector->copies.starts;
    offset_list *boundaries = &inspector->boundaries;
    uint64_t end = locus->end - locus->start - locus->tail, half = locus->period / 2;
    if (!ARRAY_RESERVE(boundaries, starts->count + 2))
        return false;
    for (size_t i = 1; i < starts->count && starts->items[i] + half < end; i++)
        if (starts->items[i] > boundaries->items[boundaries->count - 1])
            boundaries->items[boundaries->count++] = starts->items[i];
    boundaries->items[boundaries->count++] = end;
    return true;
}

static int compare_numbers(const void *left, const void *right)
{
    return COMPARE(*(const uint64_t *)left, *(const uint64_t *)right);
}

/* Blocks are told apart by hashes of 64 bits. */
static bool count_distinct(abelrun_inspector *inspector)
{
    const uint64_t *boundaries = inspector->boundaries.items;
    const uint8_t *code = inspector->settings.alphabet.code;
    offset_list *hashes = &inspector->numbers;
    hashes->count = 0;
    for (size_t block = 0; block + 1 < inspector->boundaries.count; block++) {
        uint64_t hash = 0;
        for (uint64_t i = boundaries[block]; i < boundaries[block + 1]; i++) {
            hash = (hash + code[inspector->letters[i]] + 1) * 0x9e3779b97f4a7c15;
            hash ^= hash >> 32;
        }
        if ((!hashes->count || hash != hashes->items[hashes->count - 1]) &&
            !ARRAY_PUSH(hashes, hash))
            return false;
    }
    SORT(uint64_t, hashes->items, hashes->count, compare_numbers);
    for (size_t i = 0; i < hashes->count; i++)
        inspector->details.distinct += i == 0 || hashes->items[i] != hashes->items[i - 1];
    return true;
}

/* This goes by the letters alone, so no choice between equal alignments can change it. It is Knuth,
 * Morris and Pratt's search for the shortest word of which the motif is copies. */
static bool count_pure(abelrun_inspector *inspector)
{
    const abelrun_run *locus = inspector->result;
    const uint8_t *motif = (const uint8_t *)locus->motif, *code = inspector->settings.alphabet.code;
    size_t period = abelrun_primitive_length(motif, locus->period);
    if (!ARRAY_RESERVE(&inspector->numbers, period + 1))
        return false;
    uint64_t *borders = inspector->numbers.items; /* by the length of a prefix */
    borders[0] = borders[1] = 0;
    for (size_t i = 1, border = 0; i < period; i++) {
        while (border && motif[i] != motif[border])
            border = borders[border];
        borders[i + 1] = border += motif[i] == motif[border];
    }
    uint64_t most = 0, in_a_row = 0, last_end = 0;
    for (size_t i = 0, matched = 0; i < locus->end - locus->start; i++) {
        uint8_t letter = code[inspector->letters[i]];
        while (matched && letter != code[motif[matched]])
            matched = borders[matched];
        if ((matched += letter == code[motif[matched]]) < period)
            continue;
        in_a_row = i + 1 - period == last_end ? in_a_row + 1 : 1;
        most = GREATER(most, in_a_row);
        last_end = i + 1;
        matched = borders[period];
    }
    inspector->details.pure = most * period / locus->period;
    return true;
}

static bool inspect_tandem(abelrun_inspector *inspector)
{
    if (!abelrun_copies_align(&inspector->copies, &inspector->tracer, inspector->result,
                              inspector->letters, &inspector->details))
        return false;
    inspector->details.higher_order =
        abelrun_higher_order(&inspector->copies, inspector->longest_period);
    return divide_tandem(inspector) && count_pure(inspector);
}

/* Could a search with this alphabet have reported it? */
static bool is_result(const abelrun_run *result, const struct alphabet *alphabet)
{
    uint64_t period = 0, length = result->end - result->start, copies = result->copies;
    for (unsigned code = 0; code < alphabet->size; code++)
        period += result->vector.counts[alphabet->place[code]];
    if (period == 0 || period != result->period || result->start >= result->end ||
        GREATER(result->head, result->tail) >= period || copies == 0 || copies > length ||
        length <= (uint64_t)result->head + result->tail)
        return false;
    uint64_t inner = length - result->head - result->tail;
    if (result->kind == ABELRUN_KIND_TANDEM)
        return result->motif && strlen(result->motif) == period;
    if (result->kind == ABELRUN_KIND_SHUFFLED)
        return period > 1 && inner >= copies * (period - 1) && inner <= copies * (period + 1);
    return result->kind == ABELRUN_KIND_RUN && inner == copies * period;
}

abelrun_status abelrun_inspect(abelrun_inspector *inspector, const abelrun_run *result,
                               const char *letters, const abelrun_details **details)
{
    *details = NULL;
    if (!result || !letters || !is_result(result, &inspector->settings.alphabet))
        return ABELRUN_BAD_ARGUMENT;
    inspector->result = result;
    inspector->letters = (const uint8_t *)letters;
    inspector->details = (abelrun_details){0};
    inspector->boundaries.count = 0;
    if (!ARRAY_PUSH(&inspector->boundaries, result->head) ||
        !(result->kind == ABELRUN_KIND_TANDEM ? inspect_tandem(inspector)
          : result->kind == ABELRUN_KIND_SHUFFLED
              ? abelrun_trace_blocks(&inspector->tracer, result, inspector->letters,
                                     take_shuffled_block, inspector)
              : divide_run(inspector)) ||
        !keep_to_copies(&inspector->boundaries, result->copies) || !count_distinct(inspector))
        return ABELRUN_NO_MEMORY;
    inspector->details.boundaries = inspector->boundaries.items;
    inspector->details.block_count = inspector->boundaries.count - 1;
    *details = &inspector->details;
    return ABELRUN_OK;
}

abelrun_status abelrun_inspector_new(abelrun_inspector **inspector, uint32_t longest_period,
                                     const abelrun_options *options)
{
    abelrun_inspector *made = calloc(1, sizeof *made);
    abelrun_status status =
        made ? abelrun_settings_init(&made->settings, options) : ABELRUN_NO_MEMORY;
    *inspector = status == ABELRUN_OK ? made : NULL;
    if (status != ABELRUN_OK) {
        free(made);
        return status;
    }
    abelrun_model_init(&made->model, &made->settings);
    made->tracer.model = &made->model;
    made->longest_period = LESSER(longest_period, ABELRUN_MAX_PERIOD);
    return ABELRUN_OK;
}

void abelrun_inspector_free(abelrun_inspector *inspector)
{
    if (!inspector)
        return;
    abelrun_tracer_free(&inspector->tracer);
    free(inspector->boundaries.items);
    free(inspector->copies.cells.items);
    free(inspector->copies.starts.items);
    free(inspector->numbers.items);
    free(inspector);
}
