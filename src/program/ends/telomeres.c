/* Letters are aligned to a motif that repeats without end, at prices under which its variants gain
 * and all else loses. An array is a stretch that scores most. Only the motifs that have a core in
 * the letters are aligned, and one pass over the words finds those.
 *
 * A core is three exact copies, each with the letter on both sides, within some twenty. So variants
 * alone are no telomere. If several motifs fit, the array belongs to the one that scores most. */
#include "program/ends/telomeres.h"

/* An array ends where it has lost so many points, as about 200 unrelated letters make it. */
#define MOST_LOSS 500
/* The copies in which the words of a core lie. That is ample where half are variants. */
#define CORE_COPIES 20

#define KEYS_AT_ONCE ((size_t)1024)

struct core {
    uint32_t motif;
    struct interval place;
};

static bool is_word_at(const struct telomeric_motif *motif, const uint8_t *first)
{
    for (size_t i = 0; i < motif->word_length; i++)
        if (!(first[i] & motif->word[i]))
            return false;
    return true;
}

/* Takes a word that ends at a position. */
static bool add_word(struct telomere_search *search, uint32_t number, size_t end)
{
    struct telomeric_motif *motif = &search->motifs.items[number];
    memmove(motif->last_words, motif->last_words + 1, (CORE_WORDS - 1) * sizeof *motif->last_words);
    motif->last_words[CORE_WORDS - 1] = search->origin + end - motif->word_length;
    const uint64_t first = motif->last_words[0];
    return first < search->origin || search->origin + end - first > CORE_COPIES * motif->period ||
           ARRAY_PUSH(&search->cores, ((struct core){number, {first - search->origin, end}}));
}

static bool add_words(struct telomere_search *search, size_t key, const uint8_t *letters,
                      size_t end)
{
    for (size_t i = 0; i < search->by_key[key].count; i++) {
        const uint32_t number = search->by_key[key].items[i];
        const struct telomeric_motif *motif = &search->motifs.items[number];
        if (end >= motif->word_length && is_word_at(motif, letters + end - motif->word_length) &&
            !add_word(search, number, end))
            return false;
    }
    return true;
}

static bool find_cores(struct telomere_search *search, const uint8_t *letters, size_t count)
{
    search->cores.count = 0;
    for (size_t done = 0, key = 0; done < count; done += KEYS_AT_ONCE) {
        /* Few keys have a motif, so those are first picked out without a branch. */
        struct {
            uint16_t offset, key;
        } hits[KEYS_AT_ONCE];
        size_t found = 0;
        for (size_t i = 0; i < LESSER(count - done, KEYS_AT_ONCE); i++) {
            key = key << 2 | (size_t)__builtin_ctz(letters[done + i]);
            hits[found].offset = (uint16_t)i;
            found += search->by_key[hits[found].key = key % COUNT_OF(search->by_key)].count > 0;
        }
        for (size_t i = 0; i < found; i++)
            if (!add_words(search, hits[i].key, letters, done + hits[i].offset + 1))
                return false;
    }
    return true;
}

/* A cell has the best score of the paths that end in a column, above the start of the shortest. */
#define POINT ((int64_t)1 << 32)

/* Takes the letter at a position, and returns the best cell. */
static int64_t advance(const struct telomeric_motif *motif, int64_t *cells, uint8_t letter,
                       size_t position)
{
    const size_t count = motif->column_count;
    int64_t best = 0, diagonal = cells[count - 1], left = 0;
    for (size_t column = 0; column < count; column++) {
        const int64_t aligned =
            GREATER(diagonal, (int64_t)position) +
            (letter & motif->columns[column] ? motif->match : -MISMATCH) * POINT;
        diagonal = cells[column];
        left = cells[column] = GREATER(GREATER(aligned, diagonal - INDEL * POINT),
                                       left - !motif->is_optional[column] * INDEL * POINT);
        best = GREATER(best, left);
    }
    /* Skipped columns may wrap around the motif's end. */
    for (size_t column = 0; (left -= !motif->is_optional[column] * INDEL * POINT) > cells[column];
         column++)
        cells[column] = left;
    return best;
}

static int64_t least_score(const struct telomeric_motif *motif)
{
    return motif->match * (int64_t)GREATER(SHORTEST_TELOMERE, FEWEST_COPIES * motif->period);
}

/* The stretch from a position on that scores most, before that score is lost again. */
static struct telomere next_stretch(const struct telomeric_motif *motif, int64_t *cells,
                                    const uint8_t *letters, size_t from, size_t count)
{
    struct telomere best = {motif, {from, from + 1}};
    memset(cells, 0, motif->column_count * sizeof *cells);
    for (size_t at = from; at < count; at++) {
        const int64_t cell = advance(motif, cells, letters[at], at), score = cell / POINT;
        const uint64_t start = (uint64_t)(cell % POINT);
        if (score <= 0 || score < best.score - MOST_LOSS ||
            (score > best.score && best.score >= least_score(motif) && start >= best.place.end))
            return best;
        if (score > best.score)
            best = (struct telomere){motif, {start, at + 1}, score};
    }
    best.may_go_on = true;
    return best;
}

static bool is_telomere(const struct telomere_search *search, struct telomere stretch)
{
    for (size_t i = 0; stretch.score >= least_score(stretch.motif) && i < search->cores.count;
         i++) {
        const struct core *core = &search->cores.items[i];
        if (&search->motifs.items[core->motif] == stretch.motif &&
            core->place.start >= stretch.place.start && core->place.end <= stretch.place.end)
            return true;
    }
    return false;
}

/* Adds a motif's outermost telomere, if it has one. */
static bool align_motif(struct telomere_search *search, const struct telomeric_motif *motif,
                        const uint8_t *letters, size_t count, size_t reach, bool *may_go_on)
{
    if (!ARRAY_RESERVE(&search->cells, motif->column_count))
        return false;
    for (size_t from = 0; from <= reach && from < count;) {
        const struct telomere stretch =
            next_stretch(motif, search->cells.items, letters, from, count);
        if (stretch.place.start > reach)
            break;
        *may_go_on |= stretch.may_go_on;
        if (is_telomere(search, stretch))
            return ARRAY_PUSH(&search->found, stretch);
        from = stretch.place.end;
    }
    return true;
}

/* One array fits several like motifs. It belongs to the one that scores most. */
static bool is_outscored(const struct telomere_search *search, const struct telomere *own)
{
    for (size_t i = 0; i < search->found.count; i++) {
        const struct telomere *other = &search->found.items[i];
        if (other->score > own->score &&
            2 * other->place.start < own->place.start + own->place.end &&
            2 * other->place.end > own->place.start + own->place.end)
            return true;
    }
    return false;
}

bool find_telomere(struct telomere_search *search, const uint8_t *letters, size_t count,
                   size_t reach, struct telomere *outermost)
{
    bool may_go_on = false;
    search->found.count = 0;
    search->origin++;
    if (!find_cores(search, letters, count))
        return false;
    for (size_t i = 0; i < search->cores.count; i++) {
        struct telomeric_motif *motif = &search->motifs.items[search->cores.items[i].motif];
        if (motif->last_core != search->origin &&
            !align_motif(search, motif, letters, count, reach, &may_go_on))
            return false;
        motif->last_core = search->origin;
    }
    search->origin += count;
    *outermost = (struct telomere){0};
    for (size_t i = 0; i < search->found.count; i++) {
        const struct telomere *each = &search->found.items[i];
        if (!is_outscored(search, each) &&
            (!outermost->motif || each->place.start < outermost->place.start))
            *outermost = *each;
    }
    outermost->may_go_on = may_go_on;
    return true;
}
