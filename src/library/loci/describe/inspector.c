/* The details of a result: its blocks, its edits, and what follows from them. */
#include "library/common/kinds.h"
#include "library/common/settings.h"
#include "library/common/sort_keys.h"
#include "library/loci/describe/copies.h"
#include "library/loci/describe/rows.h"

typedef ARRAY(uint64_t) offset_list;

struct abelrun_inspector {
    struct settings settings;
    uint32_t longest_period;
    bool has_alignments; /* without them, a result may be too old to have that field */

    /* The result at hand. */
    const abelrun_run *result;
    const uint8_t *letters;
    abelrun_details details;
    offset_list boundaries;

    /* Room to work in. */
    struct copies copies;
    struct rows rows;
    offset_list hashes;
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

/* A block ends where the alignment has passed its last column. Also counts the edits. */
static bool divide_locus(abelrun_inspector *inspector, const abelrun_alignment *alignment)
{
    const abelrun_run *locus = inspector->result;
    const uint64_t end = locus->end - locus->start - locus->tail;
    offset_list *boundaries = &inspector->boundaries;
    struct edit_counts counts = {0};
    struct move move;
    uint64_t column = locus->period;
    for (struct reading reading = reading_of(alignment); read_move(&reading, &move);) {
        count_move(&counts, move);
        for (; column <= reading.walk.column; column += locus->period) {
            uint64_t offset = offset_at(move, column);
            if (offset > boundaries->items[boundaries->count - 1] && offset < end &&
                !ARRAY_PUSH(boundaries, offset))
                return false;
        }
    }
    inspector->details.substitutions = counts.substitutions;
    inspector->details.insertions = counts.insertions;
    inspector->details.deletions = counts.deletions;
    return end == locus->head || ARRAY_PUSH(boundaries, end);
}

/* A block is a copy with the spacer after it. */
static bool divide_reversal(abelrun_inspector *inspector)
{
    const abelrun_run *reversal = inspector->result;
    if (!divide_locus(inspector, reversal->alignment))
        return false;
    inspector->boundaries.count = 0;
    for (size_t i = 0; i < reversal->copies; i++)
        if (!ARRAY_PUSH(&inspector->boundaries, reversal->copy_list[i].start))
            return false;
    return ARRAY_PUSH(&inspector->boundaries, reversal->end - reversal->start);
}

/* Blocks are told apart by hashes of 64 bits. */
static bool count_distinct(abelrun_inspector *inspector)
{
    const uint64_t *boundaries = inspector->boundaries.items;
    const uint8_t *code = inspector->settings.alphabet.code;
    offset_list *hashes = &inspector->hashes;
    hashes->count = 0;
    for (size_t block = 0; block + 1 < inspector->boundaries.count; block++) {
        uint64_t hash = 0;
        const abelrun_run *result = inspector->result;
        const uint64_t start = boundaries[block], end = is_reversal(result)
                                                            ? result->copy_list[block].end
                                                            : boundaries[block + 1];
        for (uint64_t i = start; i < end; i++) {
            const uint8_t letter =
                is_reversal(result) ? letter_of_copy(result, block, inspector->letters, i - start)
                                    : inspector->letters[i];
            hash = (hash + code[letter] + 1) * 0x9e3779b97f4a7c15;
            hash ^= hash >> 32;
        }
        if ((!hashes->count || hash != hashes->items[hashes->count - 1]) &&
            !ARRAY_PUSH(hashes, hash))
            return false;
    }
    if (!ARRAY_RESERVE(hashes, 2 * hashes->count + 1))
        return false;
    abelrun_sort_keys(hashes->items, hashes->count, hashes->items + hashes->count);
    for (size_t i = 0; i < hashes->count; i++)
        inspector->details.distinct += i == 0 || hashes->items[i] != hashes->items[i - 1];
    return true;
}

static bool inspect_tandem(abelrun_inspector *inspector, const abelrun_alignment *alignment)
{
    const struct alphabet *alphabet = &inspector->settings.alphabet;
    abelrun_details *details = &inspector->details;
    if (!abelrun_copies_fill(&inspector->copies, alignment, inspector->result->period,
                             inspector->letters, alphabet->code) ||
        !abelrun_find_rows(&inspector->rows, inspector->result, alignment,
                           (const char *)inspector->letters, alphabet))
        return false;
    abelrun_compare_adjacent(&inspector->copies, details);
    details->higher_order = abelrun_higher_order(&inspector->copies, inspector->longest_period);
    details->pure = inspector->rows.pure;
    details->structure = inspector->rows.structure.items;
    return true;
}

static bool inspect_locus(abelrun_inspector *inspector, const abelrun_alignment *alignment)
{
    return divide_locus(inspector, alignment) &&
           (inspector->result->kind != ABELRUN_KIND_TANDEM || inspect_tandem(inspector, alignment));
}

/* Of a reversal's copies; 0 unless they lie in order, from its start to its end. */
static uint64_t letters_in_copies(const abelrun_run *reversal)
{
    uint64_t letters = 0, end = 0;
    for (size_t i = 0; reversal->copy_list && i < reversal->copies; i++) {
        const abelrun_copy *copy = &reversal->copy_list[i];
        if (copy->start < end || copy->start >= copy->end)
            return 0;
        letters += (end = copy->end) - copy->start;
    }
    return end == reversal->end - reversal->start ? letters : 0;
}

static bool takes_all_letters(const abelrun_alignment *alignment, const abelrun_run *locus)
{
    uint64_t letters = 0;
    for (size_t i = 0; i < alignment->step_count; i++)
        if (takes_letters((abelrun_operation)alignment->steps[i].operation))
            letters += alignment->steps[i].length;
    return letters &&
           letters == (is_reversal(locus) ? letters_in_copies(locus) : locus->end - locus->start) &&
           alignment->first_column < locus->period;
}

/* Could a search or the decoder have reported this result, with this alphabet? */
static bool is_result(const abelrun_run *result, const abelrun_alignment *alignment,
                      const struct alphabet *alphabet)
{
    uint64_t period = 0, length = result->end - result->start, copies = result->copies;
    for (unsigned code = 0; code < alphabet->size; code++)
        period += result->vector.counts[alphabet->place[code]];
    if (period == 0 || period != result->period || result->start >= result->end ||
        GREATER(result->head, result->tail) >= period ||
        length < (uint64_t)result->head + result->tail ||
        (alignment ? !takes_all_letters(alignment, result) : copies == 0))
        return false;
    if (is_reversal(result))
        return kind_name(result->kind);
    uint64_t inner = length - result->head - result->tail;
    if (result->kind == ABELRUN_KIND_TANDEM)
        return copies <= inner && result->motif && strlen(result->motif) == period;
    if (result->kind == ABELRUN_KIND_SHUFFLED)
        return period > 1 && copies <= inner && inner >= copies * (period - 1) &&
               inner <= copies * (period + 1);
    return result->kind == ABELRUN_KIND_RUN && copies <= inner && inner == copies * period;
}

abelrun_status abelrun_inspect(abelrun_inspector *inspector, const abelrun_run *result,
                               const char *letters, const abelrun_details **details)
{
    *details = NULL;
    const abelrun_alignment *alignment =
        result && inspector->has_alignments ? result->alignment : NULL;
    if (result && result->kind != ABELRUN_KIND_RUN && !alignment)
        return ABELRUN_NO_ALIGNMENT;
    if (!result || !letters || !is_result(result, alignment, &inspector->settings.alphabet))
        return ABELRUN_BAD_ARGUMENT;
    inspector->result = result;
    inspector->letters = (const uint8_t *)letters;
    inspector->details = (abelrun_details){0};
    inspector->boundaries.count = 0;
    if (!ARRAY_PUSH(&inspector->boundaries, result->head) ||
        !(is_reversal(result) ? divide_reversal(inspector)
          : result->kind      ? inspect_locus(inspector, alignment)
                              : divide_run(inspector)) ||
        !count_distinct(inspector))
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
    made->has_alignments = abelrun_options_in_full(options).alignments;
    made->longest_period = LESSER(longest_period, ABELRUN_MAX_PERIOD);
    return ABELRUN_OK;
}

void abelrun_inspector_free(abelrun_inspector *inspector)
{
    if (!inspector)
        return;
    abelrun_rows_free(&inspector->rows);
    free(inspector->boundaries.items);
    free(inspector->copies.cells.items);
    free(inspector->hashes.items);
    free(inspector);
}
