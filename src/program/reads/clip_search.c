/* The clip's words are looked up among those that come once in the reference nearby, and the
 * matches are chained from the end of the alignment on. A match earns its letters' bits. A link may
 * skip any number of letters for one fee, as an expansion does, but pays for each unique base that
 * it skips. So a long match pays for a long gap, and an Alu in a clip is not taken for another one
 * further on. */
#include "program/reads/clip_search.h"

#include <math.h>

/* Letters. With 10% errors, one word in four is whole; and 1 Mb has few by chance. */
#define WORD_LENGTH 12
#define WORD_MASK ((1U << 2 * WORD_LENGTH) - 1)
/* Scores are in quarters of a bit. */
#define LETTER_GAIN 8
/* A match goes on across substitutions, which cost the first number, until it has dropped by the
 * second. So one whole word finds a short flank with errors. */
#define MISMATCH_COST 20
#define MOST_DROP 56
/* Errors break the words of so many letters in a row at times. A link within them costs one unit
 * for each, and the second number for each letter of an indel. It is sought among the third number
 * of matches. */
#define NEAR_LETTERS 64
#define INDEL_COST 16
#define NEAR_MATCHES 16
/* Any other link costs these bits and the logarithm of the clip's length, which the shortest flank
 * can still pay. Each unique base that it skips costs a bit. */
#define FAR_LINK_BITS 14
#define SKIP_COST 4

#define NONE (-1)
#define REPEATED (-2)

struct word_place {
    uint32_t word;
    int32_t base; /* NONE in an empty slot; or REPEATED */
};

/* Letters count from the clip's start, and bases from the first of the reference that is at hand.
 */
struct match {
    int64_t letter, length, gain, score;
    int32_t base, previous;
};

struct words {
    struct read_letters letters;
    enum side side;
    int64_t at, end, valid;
    uint32_t word;
};

/* Steps past the next word of four bases' letters, so that `at` is its end. */
static bool next_word(struct words *words)
{
    while (words->at < words->end) {
        const char letter = letter_at(words->letters, words->side, words->at++);
        words->word = (words->word << 2 | ((unsigned)letter >> 1 & 3U)) & WORD_MASK;
        words->valid = letter == 'N' ? 0 : words->valid + 1;
        if (words->valid >= WORD_LENGTH)
            return true;
    }
    return false;
}

static struct word_place *slot_of(const struct clip_searcher *searcher, uint32_t word)
{
    const size_t mask = searcher->words.count - 1;
    size_t index = (word * 0x9e3779b97f4a7c15U >> 32) & mask;
    while (searcher->words.items[index].base != NONE && searcher->words.items[index].word != word)
        index = (index + 1) & mask;
    return &searcher->words.items[index];
}

static bool index_bases(struct clip_searcher *searcher, const struct clip_question *question)
{
    const struct outward bases = facing(question->side, question->reference.stored);
    const size_t count = (size_t)outward_length(bases);
    size_t slots = 1;
    while (slots < 4 * count)
        slots *= 2;
    if (!ARRAY_RESERVE(&searcher->words, slots) ||
        !ARRAY_RESERVE(&searcher->unique_before, count + 1) ||
        !ARRAY_RESERVE(&searcher->leaders, count + 1))
        return false;
    int32_t *unique_before =
        memset(searcher->unique_before.items, 0, (count + 1) * sizeof(int32_t));
    memset(searcher->words.items, NONE,
           (searcher->words.count = slots) * sizeof(struct word_place));
    memset(searcher->leaders.items, NONE, (searcher->leaders.count = count + 1) * sizeof(int32_t));
    for (struct words words = {question->reference, question->side, bases.from, bases.to};
         next_word(&words);) {
        const int64_t start = words.at - WORD_LENGTH;
        struct word_place *slot = slot_of(searcher, words.word);
        const bool is_sought = slot->base == NONE && start >= question->sought.from &&
                               (words.at <= question->repeat.from || start >= question->repeat.to);
        if (slot->base >= 0)
            unique_before[slot->base + 1] = 0;
        *slot =
            (struct word_place){words.word, is_sought ? (int32_t)(start - bases.from) : REPEATED};
        unique_before[start - bases.from + 1] = is_sought;
    }
    for (size_t i = 0; i < count; i++)
        unique_before[i + 1] += unique_before[i];
    return true;
}

/* How far a diagonal goes on from a letter and a base, by steps of 1 or -1. Adds what that earns.
 */
static int64_t extension(const struct clip_question *question, struct point from, int64_t step,
                         int64_t most, int64_t *gain)
{
    int64_t length = 0, score = 0, best = 0;
    for (int64_t i = 0; i < most && score > best - MOST_DROP; i++) {
        const char letter = letter_at(question->letters, question->side, from.letter + i * step);
        score += letter != 'N' && letter == letter_at(question->reference, question->side,
                                                      from.base + i * step)
                     ? LETTER_GAIN
                     : -MISMATCH_COST;
        length = score > best ? i + 1 : length;
        best = GREATER(best, score);
    }
    *gain += best;
    return length;
}

static bool list_matches(struct clip_searcher *searcher, const struct clip_question *question)
{
    const struct outward bases = facing(question->side, question->reference.stored),
                         letters = {question->origin.letter,
                                    facing(question->side, question->letters.stored).to};
    searcher->matches.count = 0;
    for (struct words words = {question->letters, question->side, letters.from, letters.to};
         next_word(&words);) {
        const int32_t base = slot_of(searcher, words.word)->base;
        if (base < 0)
            continue;
        const struct point end = {words.at, bases.from + base + WORD_LENGTH},
                           before = {end.letter - WORD_LENGTH - 1, end.base - WORD_LENGTH - 1};
        /* A match stays out of the repeat, where a diagonal says nothing. */
        const int64_t first_base = end.base > question->repeat.to
                                       ? GREATER(question->repeat.to, bases.from)
                                       : bases.from,
                      last_base = end.base > question->repeat.to ? bases.to : question->repeat.from;
        int64_t gain = LETTER_GAIN * WORD_LENGTH;
        const int64_t back = extension(
                          question, before, -1,
                          LESSER(LESSER(before.letter - letters.from, before.base - first_base) + 1,
                                 NEAR_LETTERS),
                          &gain),
                      on = extension(
                          question, end, 1,
                          LESSER(letters.to - end.letter, LESSER(last_base, bases.to) - end.base),
                          &gain);
        const struct match match = {before.letter + 1 - back - letters.from,
                                    back + WORD_LENGTH + on, gain, .base = base - (int32_t)back};
        if (!ARRAY_PUSH(&searcher->matches, match))
            return false;
        words.at += on - WORD_LENGTH / 2;
        words.valid = 0;
    }
    return true;
}

/* What a match is worth to one that comes after it by a far link, less what all have in common. */
static int64_t worth_of(const struct clip_searcher *searcher, int32_t index)
{
    if (index == NONE)
        return INT64_MIN;
    const struct match *match = &searcher->matches.items[index];
    return match->score +
           SKIP_COST * (int64_t)searcher->unique_before.items[match->base + match->length];
}

/* The leaders are a Fenwick tree of the worthiest matches that end by each base. */
static int32_t leader_before(const struct clip_searcher *searcher, int32_t base)
{
    int32_t best = NONE;
    for (; base > 0; base &= base - 1)
        if (worth_of(searcher, searcher->leaders.items[base]) > worth_of(searcher, best))
            best = searcher->leaders.items[base];
    return best;
}

static void add_leader(struct clip_searcher *searcher, int32_t index)
{
    const struct match *match = &searcher->matches.items[index];
    for (size_t base = (size_t)(match->base + match->length); base < searcher->leaders.count;
         base += base & -base)
        if (worth_of(searcher, index) > worth_of(searcher, searcher->leaders.items[base]))
            searcher->leaders.items[base] = index;
}

/* Takes a link from an earlier match, or from the origin, if it is the best so far. */
static void try_link(const struct clip_searcher *searcher, struct match *match,
                     const struct match *earlier, int32_t index, int64_t far_cost)
{
    const int32_t *unique_before = searcher->unique_before.items;
    const int64_t letters = match->letter - earlier->letter - earlier->length,
                  bases = match->base - earlier->base - earlier->length,
                  overlap = GREATER(0, index == NONE ? 0 : -LESSER(letters, bases));
    int64_t cost =
        far_cost + SKIP_COST * GREATER(0, unique_before[match->base] -
                                              unique_before[earlier->base + earlier->length]);
    if (GREATER(letters, bases) <= NEAR_LETTERS)
        cost = LESSER(cost, GREATER(0, letters) + INDEL_COST * llabs(letters - bases));
    const int64_t score = earlier->score - cost + match->gain - LETTER_GAIN * overlap;
    if (overlap < LESSER(match->length, earlier->length + (index == NONE)) &&
        score > match->score) {
        match->score = score;
        match->previous = index;
    }
}

/* Returns the last match of the best chain, or NONE. */
static int32_t chain_matches(struct clip_searcher *searcher, const struct clip_question *question)
{
    const struct outward bases = facing(question->side, question->reference.stored);
    const int64_t clip =
                      facing(question->side, question->letters.stored).to - question->origin.letter,
                  far_cost = (int64_t)(SKIP_COST * (FAR_LINK_BITS + log2((double)clip)));
    const struct match origin = {
        .base =
            (int32_t)(LESSER(GREATER(question->origin.base, bases.from), bases.to) - bases.from)};
    struct match *matches = searcher->matches.items;
    int32_t best = NONE;
    for (int32_t i = 0; i < (int32_t)searcher->matches.count; i++) {
        matches[i].score = INT64_MIN;
        try_link(searcher, &matches[i], &origin, NONE, far_cost);
        const int32_t leader = leader_before(searcher, matches[i].base);
        if (leader != NONE)
            try_link(searcher, &matches[i], &matches[leader], leader, far_cost);
        for (int32_t near = GREATER(0, i - NEAR_MATCHES); near < i; near++)
            try_link(searcher, &matches[i], &matches[near], near, far_cost);
        add_leader(searcher, i);
        best = matches[i].score > (best == NONE ? 0 : matches[best].score) ? i : best;
    }
    return best;
}

/* The chain is walked from its last match to its first. Matches on one diagonal that only some
 * substitutions keep apart become one stretch. */
static bool list_stretches(const struct clip_searcher *searcher,
                           const struct clip_question *question, int32_t last, struct read_map *map)
{
    const enum side side = question->side;
    const int64_t first_base = facing(side, question->reference.stored).from;
    const struct match *matches = searcher->matches.items;
    for (int32_t index = last; index != NONE;) {
        const struct match *match = &matches[index];
        const int64_t diagonal = match->base - match->letter, end = match->letter + match->length;
        int64_t start = match->letter;
        for (; (index = match->previous) != NONE; start = (match = &matches[index])->letter) {
            const struct match *earlier = &matches[index];
            if (earlier->base - earlier->letter != diagonal ||
                start - earlier->letter - earlier->length > NEAR_LETTERS) {
                start = GREATER(start, GREATER(earlier->letter, earlier->base - diagonal) +
                                           earlier->length);
                break;
            }
        }
        const int64_t letter = question->origin.letter, base = first_base + diagonal;
        const struct stretch stretch = {
            forward(side, (struct outward){letter + start, letter + end}).start,
            forward(side, (struct outward){base + start, base + end}).start,
            (uint64_t)(end - start)};
        if (!ARRAY_PUSH(&map->stretches, stretch))
            return false;
    }
    if (side == RIGHT)
        ARRAY_REVERSE(struct stretch, map->stretches.items, map->stretches.count);
    return true;
}

bool search_clip(struct clip_searcher *searcher, const struct clip_question *question,
                 struct read_map *map)
{
    map->stretches.count = 0;
    if (!index_bases(searcher, question) || !list_matches(searcher, question) ||
        !list_stretches(searcher, question, chain_matches(searcher, question), map))
        return false;
    if (map->stretches.count) {
        const struct stretch *first = map->stretches.items,
                             *last = first + map->stretches.count - 1;
        map->unclipped = (struct interval){first->in_read, last->in_read + last->length};
        map->span = (struct interval){first->in_reference, last->in_reference + last->length};
    }
    return true;
}

void clip_searcher_release(struct clip_searcher *searcher)
{
    free(searcher->words.items);
    free(searcher->unique_before.items);
    free(searcher->leaders.items);
    free(searcher->matches.items);
}
