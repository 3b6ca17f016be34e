/* An island is searched on the strand whose letters come first in the alphabet, so that the other
 * strand of the input gives the same reversals. The best seeds go first, and each spends those in
 * the letters that it has aligned. */
#include "library/reversals/island.h"

#include "library/common/sort_keys.h"

/* The bits of a key that hold a seed's index, which is under the window's length. */
#define INDEX_BITS 22

/* Letters. Far arms are marked in stretches of so many. */
#define STRETCH 32

/* From the earlier word's start to the later one's end, on the scene's strand. */
static struct span seed_at(const struct scene *scene, const struct seeded *seeded, size_t index)
{
    const struct word_pair *pair = &seeded->pairs[index];
    const ptrdiff_t later = (ptrdiff_t)(pair->later - seeded->from);
    return span_on(scene->strand,
                   (struct span){later - pair->distance, later + seeded->seeds->words.length});
}

static bool set_scene(struct island_search *search, const struct history *history,
                      const struct seeded *seeded)
{
    const struct model *model = seeded->seeds->words.model;
    const uint8_t *letters = history_at(history, seeded->from);
    const size_t length = seeded->to - seeded->from, padded = whole_lines(length + 2 * PADDING);
    const struct strand *strands = search->window.strands;
    struct scene *scene = &search->scene;
    if (!abelrun_window_set(&search->window, model, letters, length))
        return false;
    scene->kind = seeded->seeds->kind;
    scene->do_overlap = seeded->do_overlap;
    scene->strand = strands + (memcmp(strands[1].letters, letters, length) < 0);
    scene->turned = other_strand(scene->strand);
    scene->is_out_of_memory = false;
    scene->array_work = 0;
    rivals_forget(&search->rivals);
    if (scene->kind == ABELRUN_KIND_INVERTED || !model->settings->alphabet.is_dna)
        return true;
    /* The last ones are read when this is reversed in turn. */
    if (!ARRAY_RESERVE(&search->backwards, padded + CACHE_LINE + KERNEL_SLACK))
        return false;
    uint8_t *backwards = search->backwards.items;
    model->settings->kernels->reverse(letters - PADDING, padded, false, backwards);
    memset(backwards + padded, OUTSIDE, CACHE_LINE + KERNEL_SLACK);
    scene->turned = &search->mirrored.strands[scene->strand->is_reversed];
    return abelrun_window_set(&search->mirrored, model, backwards + padded - length - PADDING,
                              length);
}

static bool list_stretches(struct island_search *search)
{
    const struct strand *strand = search->scene.strand;
    search->stretches.count = 0;
    for (struct span part = {0}; part.to < strand->length;) {
        const ptrdiff_t from = part.to;
        part = strand->is_unbroken
                   ? (struct span){0, strand->length}
                   : abelrun_until_gap(strand->letters + from, strand->length - from);
        part = (struct span){from + part.from, from + part.to};
        if (!ARRAY_PUSH(&search->stretches, part))
            return false;
    }
    return true;
}

static struct span stretch_at(const span_list *stretches, ptrdiff_t position)
{
    size_t first;
    FIRST_WHERE(first, 0, stretches->count - 1, stretches->items[first].to > position);
    return stretches->items[first];
}

/* Sets the limits to the gaps around a seed. False if one lies in it, unless its words are far
 * apart, where scaffolds often have one. */
static bool set_limits(struct island_search *search, struct span seed)
{
    const struct span left = stretch_at(&search->stretches, seed.from),
                      right = stretch_at(&search->stretches, seed.to - 1);
    struct scene *scene = &search->scene;
    scene->limits = (struct span){left.from, right.to};
    scene->gaps = left.from == right.from ? (struct span){0} : (struct span){left.to, right.from};
    return span_holds(scene->limits, seed) &&
           (!span_length(scene->gaps) || span_length(seed) > REVERSAL.far_spacer);
}

/* The best first, and of equals the nearest to the middle, which has most room for its arms. */
static bool sort_seeds(struct island_search *search, const struct seeded *seeded)
{
    const size_t count = seeded->count;
    const struct scene *scene = &search->scene;
    if (!ARRAY_RESERVE(&search->keys, 2 * count) || !ARRAY_RESERVE(&search->tries, count))
        return false;
    memset(search->tries.items, 0, count);
    search->far_arms.count = 0;
    struct span all = seed_at(scene, seeded, 0);
    for (size_t i = 1; i < count; i++)
        all = span_hull(all, seed_at(scene, seeded, i));
    search->scene.seeds = all;
    for (size_t i = 0; i < count; i++) {
        const struct span seed = seed_at(scene, seeded, i);
        const ptrdiff_t off_middle = seed.from + seed.to - all.from - all.to;
        const uint64_t lack = UINT8_MAX - (uint64_t)LESSER(seeded->pairs[i].score / BIT, UINT8_MAX),
                       place = 2 * (uint64_t)llabs(off_middle) + (off_middle > 0);
        search->keys.items[i] =
            lack << 56 | place << 32 |
            (uint64_t)LESSER(span_length(seed), REVERSAL.far_spacer) << INDEX_BITS | i;
    }
    abelrun_sort_keys(search->keys.items, count, search->keys.items + count);
    return true;
}

/* What a try says of other seeds. */
struct spending {
    struct span tried, spacer;
    struct span centres; /* of its arms, which indels move */
    bool spends_all;
};

static void spend_seeds(struct island_search *search, const struct seeded *seeded, size_t own,
                        struct spending spending)
{
    const struct scene *scene = &search->scene;
    /* What lies in a far spacer has nothing to do with the pair. */
    struct span later = span_on(scene->strand, spending.tried);
    if (span_length(spending.spacer) > REVERSAL.far_spacer)
        later.from = span_on(scene->strand, spending.spacer).to;
    size_t first = own;
    while (first > 0 && (ptrdiff_t)(seeded->pairs[first - 1].later - seeded->from) >= later.from)
        first--;
    for (size_t i = first;
         i < seeded->count && (ptrdiff_t)(seeded->pairs[i].later - seeded->from) < later.to; i++) {
        const struct span seed = seed_at(scene, seeded, i);
        const bool is_far = span_length(spending.spacer) > REVERSAL.far_spacer;
        if (!span_holds(spending.tried, seed) || (is_far && !span_holds(seed, spending.spacer)))
            continue;
        /* The spacer may hold another pair with the same centre. */
        const ptrdiff_t slack =
            2 + (span_length(seed) - (is_far ? span_length(spending.spacer) : 0)) /
                    LIKE_PERIOD_SHARE / 4;
        const bool is_alike =
            spending.spends_all ||
            (!span_holds(spending.spacer, seed) &&
             span_holds(span_widened(spending.centres, slack), span_around(span_middle(seed), 0)));
        search->tries.items[i] = (uint8_t)LESSER(
            REVERSAL.most_tries, search->tries.items[i] + (is_alike ? REVERSAL.most_tries : 1));
    }
}

/* A transposon has a partner in every few kilobases, and only its best pair gets a line. So each
 * place is tried as a far arm only once, from its best seed. */
static bool mark_far_arms(struct island_search *search, const struct reversal *pair)
{
    const size_t count = (size_t)search->scene.strand->length / STRETCH + 1;
    if (!ARRAY_RESERVE(&search->far_arms, count))
        return false;
    bool *marks = search->far_arms.items;
    memset(marks + search->far_arms.count, 0, count - search->far_arms.count);
    search->far_arms.count = count;
    for (const struct copy *arm = pair->copies; arm < pair->copies + 2; arm++)
        for (ptrdiff_t i = arm->span.from / STRETCH; i <= arm->span.to / STRETCH; i++)
            marks[i] = true;
    return true;
}

static bool is_spent(const struct island_search *search, size_t index, struct span seed)
{
    const bool *marks = search->far_arms.items;
    return search->tries.items[index] == REVERSAL.most_tries ||
           (search->far_arms.count && span_length(seed) > REVERSAL.far_spacer &&
            (marks[seed.from / STRETCH] || marks[seed.to / STRETCH]));
}

static bool is_significant(const struct results *results, const struct reversal *reversal)
{
    return reversal->count && reversal->score > TUNING.locus_bits * BIT &&
           has_enough_bits(&results->describer.reporter, in_tenths(reversal->score));
}

/* The array that a pair is part of, if that scores more and has no rival. */
static struct reversal array_around(struct island_search *search, const struct reversal *pair)
{
    struct scene *scene = &search->scene;
    struct array_search *arrays = &search->arrays[scene->kind == ABELRUN_KIND_INVERTED];
    ptrdiff_t boundary;
    struct reversal array = abelrun_sample_array(arrays, scene, pair, &boundary);
    const size_t sampled = array.count;
    if (!sampled || (sampled <= (size_t)REVERSAL.sample_copies && array.score <= pair->score) ||
        abelrun_has_rival(&search->rivals, scene, &array))
        return (struct reversal){0};
    abelrun_complete_array(arrays, scene, boundary, &array);
    return array.score > pair->score &&
                   (array.count == sampled || !abelrun_has_rival(&search->rivals, scene, &array))
               ? array
               : (struct reversal){0};
}

/* Past this bound, no array is sought around a pair that has a rival. */
static bool is_overworked(const struct scene *scene)
{
    return scene->array_work > REVERSAL.least_work + REVERSAL.work * span_length(scene->seeds);
}

/* Adds the array if there is one, and otherwise the pair. False if its arms need more letters. */
static bool try_seed(struct island_search *search, const struct seeded *seeded, size_t index,
                     struct results *results)
{
    struct scene *scene = &search->scene;
    const struct span seed = seed_at(scene, seeded, index);
    struct span tried;
    abelrun_arena_clear(&scene->arena);
    const struct reversal pair =
        abelrun_find_pair(scene, &search->arms, seed, seeded->seeds->words.length, &tried);
    if (GREATER(seed.from - tried.from, tried.to - seed.to) > seeded->arm)
        return false;
    const bool is_plain =
        pair.count &&
        (is_overworked(scene) ? abelrun_has_rival(&search->rivals, scene, &pair)
                              : pair.score <= abelrun_owed_to_composition(scene, &pair));
    const struct reversal array = pair.count && !is_plain && !seeded->do_overlap &&
                                          !span_length(scene->gaps)
                                      ? array_around(search, &pair)
                                      : (struct reversal){0},
                          *found = array.count ? &array : &pair;
    if (array.count)
        tried = span_hull(tried, span_of(&array));
    struct spending spending = {tried, {0}, span_around(span_middle(seed), 0), is_plain};
    if (pair.count && !array.count) {
        spending.spacer = (struct span){pair.copies[0].span.to, pair.copies[1].span.from};
        spending.centres =
            span_hull(spending.centres, span_hull(span_around(span_middle(spending.spacer), 0),
                                                  span_around(span_middle(span_of(&pair)), 0)));
    } else if (!array.count && span_length(seed) > REVERSAL.far_spacer) {
        spending.spacer = span_widened(seed, -REVERSAL.arm_reach);
    }
    spend_seeds(search, seeded, index, spending);
    if (pair.count && !array.count && span_length(spending.spacer) > REVERSAL.far_spacer)
        note_memory(&scene->is_out_of_memory, mark_far_arms(search, &pair));
    if (!is_significant(results, found))
        return true;
    const bool has_rival = !array.count && (is_plain || seeded->do_overlap ||
                                            abelrun_has_rival(&search->rivals, scene, &pair));
    if (!has_rival || scene->strand->model->settings->keep_redundant)
        note_memory(&scene->is_out_of_memory,
                    abelrun_results_add(results, scene, *found, seeded->from - PADDING, has_rival));
    return true;
}

bool abelrun_search_island(struct island_search *search, const struct history *history,
                           const struct seeded *seeded, struct results *results, bool *is_too_short)
{
    struct scene *scene = &search->scene;
    if (!set_scene(search, history, seeded) || !list_stretches(search) ||
        !sort_seeds(search, seeded))
        return false;
    for (size_t i = 0; i < seeded->count && !scene->is_out_of_memory && !*is_too_short; i++) {
        const size_t index = search->keys.items[i] & ((1U << INDEX_BITS) - 1);
        const struct span seed = seed_at(scene, seeded, index);
        if (!is_spent(search, index, seed) && set_limits(search, seed))
            *is_too_short = !try_seed(search, seeded, index, results);
    }
    return !scene->is_out_of_memory;
}

void abelrun_island_search_free(struct island_search *search)
{
    abelrun_arena_free(&search->scene.arena);
    price_sums_free(&search->scene.prices);
    abelrun_array_search_free(&search->arrays[0]);
    abelrun_array_search_free(&search->arrays[1]);
    abelrun_rivals_free(&search->rivals);
    free(search->window.reversed.items);
    free(search->mirrored.reversed.items);
    free(search->backwards.items);
    abelrun_arm_search_free(&search->arms);
    free(search->stretches.items);
    free(search->keys.items);
    free(search->tries.items);
    free(search->far_arms.items);
}
