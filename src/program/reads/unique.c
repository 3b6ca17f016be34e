#include "program/reads/unique.h"

#include "library/common/defaults.h"

/* Letters. A read is searched in chunks as they are asked for, each with two of the longest periods
 * on each side. */
#define CHUNK 2048
#define CONTEXT (2 * LOCI_LONGEST_PERIOD)

/* Letters. Chance repeats few words of this length, and errors leave most of a repeat's whole. */
#define WORD_LENGTH 6
#define WORD_COUNT (1 << 2 * WORD_LENGTH)
/* The quick test takes so many letters at a time. With more, chance repeats too many words. */
#define SAMPLE_LENGTH 64
/* It looks at so many more on each side, which hold several copies of a short motif. */
#define SAMPLE_CONTEXT 32

struct chunk_repeats {
    uint64_t number;
    size_t first, count; /* in the list of repeats */
};

void unique_set_read(struct unique_finder *finder, struct read_letters letters)
{
    finder->letters = letters;
    finder->chunks.count = finder->repeats.count = 0;
}

static int add_repeat(const abelrun_run *locus, void *context)
{
    return !ARRAY_PUSH(&((struct unique_finder *)context)->found,
                       ((struct interval){locus->start, locus->end}));
}

static bool make_search(struct unique_finder *finder)
{
    abelrun_options options;
    abelrun_options_init(&options);
    options.letters = finder->options->letters;
    options.engine = finder->options->engine;
    options.min_score = LOCI_MIN_SCORE;
    return abelrun_search_new_loci(&finder->search, &(abelrun_period_range){1, LOCI_LONGEST_PERIOD},
                                   1, &options, add_repeat, finder) == ABELRUN_OK;
}

/* Rows of N count as repeats, since they show nothing. False if out of memory. */
static bool search_chunk(struct unique_finder *finder, uint64_t number)
{
    const struct interval stored = finder->letters.stored;
    const uint64_t start = GREATER(number * CHUNK, stored.start + CONTEXT) - CONTEXT,
                   count = LESSER((number + 1) * CHUNK + CONTEXT, stored.end) - start;
    const char *letters = letters_at(finder->letters, start);
    interval_list *found = &finder->found;
    found->count = 0;
    if (!finder->search && !make_search(finder))
        return false;
    const abelrun_status fed = abelrun_search_feed(finder->search, letters, count);
    bool has_memory = abelrun_search_finish(finder->search) == ABELRUN_OK && fed == ABELRUN_OK;
    for (size_t i = 1; i < count && finder->options->letters == ABELRUN_DNA; i++)
        if (letters[i] == 'N' && letters[i - 1] == 'N')
            has_memory &= ARRAY_PUSH(found, ((struct interval){i - 1, i + 1}));
    intervals_merge(found);
    const struct chunk_repeats chunk = {number, finder->repeats.count, found->count};
    for (const struct interval *each = found->items; found->count--; each++)
        has_memory &= ARRAY_PUSH(&finder->repeats,
                                 ((struct interval){start + each->start, start + each->end}));
    return has_memory && ARRAY_PUSH(&finder->chunks, chunk);
}

/* NULL if out of memory. */
static const struct chunk_repeats *chunk_at(struct unique_finder *finder, uint64_t number)
{
    for (size_t i = finder->chunks.count; i-- > 0;)
        if (finder->chunks.items[i].number == number)
            return &finder->chunks.items[i];
    finder->is_out_of_memory |= !search_chunk(finder, number);
    return finder->is_out_of_memory ? NULL : &finder->chunks.items[finder->chunks.count - 1];
}

/* The first stretch of these letters that is in no repeat, up to the end of its chunk. It is empty,
 * at their end, if there is none. */
static struct outward next_unique(struct unique_finder *finder, enum side side,
                                  struct outward letters)
{
    while (letters.from < letters.to) {
        const uint64_t number = (uint64_t)(side == RIGHT ? letters.from : ~letters.from) / CHUNK;
        const struct chunk_repeats *chunk = chunk_at(finder, number);
        if (!chunk)
            break;
        const int64_t chunk_end =
            facing(side, (struct interval){number * CHUNK, (number + 1) * CHUNK}).to;
        struct outward unique = {letters.from, LESSER(letters.to, chunk_end)};
        for (size_t i = 0; i < chunk->count; i++) {
            const struct outward repeat = facing(
                side, finder->repeats.items[chunk->first + (side == RIGHT ? i : chunk->count - 1 - i)]);
            if (repeat.from > unique.from)
                unique.to = LESSER(unique.to, repeat.from);
            else
                unique.from = GREATER(unique.from, repeat.to);
        }
        if (unique.from < unique.to)
            return unique;
        letters.from = chunk_end;
    }
    return (struct outward){letters.to, letters.to};
}

int64_t first_unique(struct unique_finder *finder, enum side side, struct outward letters,
                     int64_t least)
{
    letters = outward_shared(letters, facing(side, finder->letters.stored));
    for (struct outward row = {letters.from, letters.from}; letters.to - row.from >= least;) {
        const struct outward next = next_unique(finder, side, (struct outward){row.to, letters.to});
        row = (struct outward){next.from == row.to ? row.from : next.from, next.to};
        if (outward_length(row) >= least)
            return row.from;
    }
    return NOWHERE;
}

int64_t count_unique(struct unique_finder *finder, enum side side, struct outward letters,
                     int64_t most)
{
    int64_t count = 0;
    letters = outward_shared(letters, facing(side, finder->letters.stored));
    while (letters.from < letters.to && count <= most) {
        const struct outward next = next_unique(finder, side, letters);
        count += outward_length(next);
        letters.from = next.to;
    }
    return count;
}

/* Two bits of ASCII tell the four bases apart. */
static unsigned next_word(unsigned word, char letter)
{
    return (word << 2 | ((unsigned)letter >> 1 & 3U)) % WORD_COUNT;
}

/* A row is plain if none of its letters is in a word that comes twice in the context. */
static int64_t plain_in_sample(struct read_letters letters, enum side side, struct outward context,
                               struct outward sample, int64_t least)
{
    const char *first = letters_at(letters, (uint64_t)(side == RIGHT ? context.from : ~context.from));
    const ptrdiff_t step = side == RIGHT ? 1 : -1, count = outward_length(context);
    uint8_t counts[WORD_COUNT] = {0};
    unsigned word = 0;
    for (ptrdiff_t i = 0; i < count; i++) {
        word = next_word(word, first[i * step]);
        counts[word] |= (uint8_t)((counts[word] << 1 | 1) * (i + 1 >= WORD_LENGTH));
    }
    ptrdiff_t row = sample.from - context.from;
    const ptrdiff_t last_row = sample.to - context.from - least;
    for (ptrdiff_t i = GREATER(0, row - WORD_LENGTH); i < count && row <= last_row; i++) {
        word = next_word(word, first[i * step]);
        if (first[i * step] == 'N' || (i + 1 >= WORD_LENGTH && counts[word] > 1))
            row = GREATER(row, i + 1);
        else if (i + 2 >= row + least + WORD_LENGTH)
            break;
    }
    return row <= last_row ? context.from + row : NOWHERE;
}

int64_t first_plain(struct read_letters letters, enum side side, struct outward sought,
                    int64_t least, uint64_t period)
{
    const struct outward stored = facing(side, letters.stored);
    /* A repeat that goes on shows in its last two copies. */
    const int64_t before = GREATER(2 * (int64_t)LESSER(period, LOCI_LONGEST_PERIOD), SAMPLE_CONTEXT);
    int64_t row = NOWHERE;
    for (int64_t from = sought.from; row == NOWHERE && from + least <= sought.to;
         from += SAMPLE_LENGTH - least) {
        const struct outward sample = {from, LESSER(from + SAMPLE_LENGTH, sought.to)},
                             context = {from - before, sample.to + SAMPLE_CONTEXT};
        row = plain_in_sample(letters, side, outward_shared(context, stored), sample, least);
    }
    return row;
}

void unique_release(struct unique_finder *finder)
{
    abelrun_search_free(finder->search);
    free(finder->chunks.items);
    free(finder->repeats.items);
    free(finder->found.items);
}
