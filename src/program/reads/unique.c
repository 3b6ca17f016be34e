#include "program/reads/unique.h"

#include "library/common/defaults.h"

/* Letters. A read is searched in chunks as they are asked for, each with two of the longest periods
 * on each side. */
#define CHUNK 2048
#define CONTEXT (2 * LOCI_LONGEST_PERIOD)

/* Letters. The quick test looks for a word at least so far back, and so far past a row. Both hold
 * several copies of a short motif. */
#define LOOK_BACK 36
#define LOOK_AHEAD 20
/* So many more must be plain where it is wary. With 3% errors, one letter of a repeat in a million
 * then starts a row. */
#define WARY_LETTERS 12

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
                side,
                finder->repeats.items[chunk->first + (side == RIGHT ? i : chunk->count - 1 - i)]);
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

/* The quick test as it reads. Bit i of its marks is set if the letter i before the last one is an
 * N, or in a word that comes again within its reach. */
struct marker {
    uint32_t *last_seen;
    uint32_t clock, reach, word;
    uint64_t marks;
};

static inline void spell_letter(struct marker *marker, char letter)
{
    /* Two bits of ASCII tell the four bases apart. */
    marker->word =
        (marker->word << 2 | ((uint32_t)letter >> 1 & 3U)) % (1U << 2 * PLAIN_WORD_LENGTH);
}

static inline void mark_letter(struct marker *marker, char letter)
{
    const uint64_t word_bits = (1U << PLAIN_WORD_LENGTH) - 1;
    spell_letter(marker, letter);
    const uint32_t lag = ++marker->clock - marker->last_seen[marker->word];
    marker->last_seen[marker->word] = marker->clock;
    marker->marks = marker->marks << 1 | (letter == 'N');
    if (lag <= marker->reach)
        marker->marks |= word_bits | word_bits << LESSER(lag, 63);
}

int64_t first_plain(struct unique_finder *finder, enum side side, struct outward sought,
                    int64_t least, uint64_t period, int64_t wary_from)
{
    if (outward_length(sought) < least)
        return NOWHERE;
    if (finder->clock > INT32_MAX) {
        memset(finder->last_seen, 0, sizeof finder->last_seen);
        finder->clock = 0;
    }
    /* A repeat that goes on shows in its last two copies. */
    struct marker marker = {finder->last_seen, finder->clock + CONTEXT + 1,
                            (uint32_t)GREATER(2 * LESSER(period, LOCI_LONGEST_PERIOD), LOOK_BACK)};
    const struct outward read =
        outward_shared((struct outward){sought.from - marker.reach, sought.to + LOOK_AHEAD},
                       facing(side, finder->letters.stored));
    const char *first =
        letters_at(finder->letters, (uint64_t)(side == RIGHT ? read.from : ~read.from));
    const ptrdiff_t step = side == RIGHT ? 1 : -1, count = outward_length(read),
                    before = sought.from - read.from, earliest = before + least + LOOK_AHEAD,
                    latest = sought.to - read.from + LOOK_AHEAD;
    const ptrdiff_t wary = earliest + wary_from - sought.from;
    const uint64_t short_row = (((uint64_t)1 << least) - 1) << LOOK_AHEAD,
                   long_row = short_row | short_row >> WARY_LETTERS;
    ptrdiff_t taken = 0;
    for (; taken < PLAIN_WORD_LENGTH - 1; taken++) {
        spell_letter(&marker, first[taken * step]);
        marker.marks = marker.marks << 1 | (first[taken * step] == 'N');
    }
    /* The letters before the row need no marks of their own. */
    for (; taken < before; taken++) {
        spell_letter(&marker, first[taken * step]);
        marker.last_seen[marker.word] = ++marker.clock;
    }
    for (; taken < LESSER(count, earliest); taken++)
        mark_letter(&marker, first[taken * step]);
    for (; taken < count && marker.marks & (taken < wary ? short_row : long_row); taken++)
        mark_letter(&marker, first[taken * step]);
    for (; taken < earliest ||
           (taken < latest && marker.marks & (taken < wary ? short_row : long_row));
         taken++)
        marker.marks <<= 1;
    finder->clock = marker.clock;
    return marker.marks & (taken < wary ? short_row : long_row)
               ? NOWHERE
               : read.from + taken - LOOK_AHEAD - least;
}

void unique_release(struct unique_finder *finder)
{
    abelrun_search_free(finder->search);
    free(finder->chunks.items);
    free(finder->repeats.items);
    free(finder->found.items);
}
