#include "library/loci/propose/given_words.h"

#include "library/common/sort_keys.h"

/* A word with more spellings says too little to be a seed. */
#define MOST_SPELLINGS 256
/* Letters. A decayed array has few longer words, so those are only for the largest libraries. */
#define USUAL_WORD 12
#define LONGEST_WORD 16
/* Two changes leave a motif of 16 bases about one word of so many bits. */
#define SHORT_WORD_BITS 16
/* Ambiguous columns can give a short motif hundreds of words. */
#define LEAST_HASH_BITS 17
#define MOST_HASH_BITS 31

/* Related monomers share most words, and so do the parts of a long motif. Such a word leads only to
 * its first place, and the others are found by words of their own. */
static bool add_word(struct given_words *index, const struct given_motifs *given,
                     struct given_word added)
{
    if (!ARRAY_RESERVE(&index->words, index->words.count + 1))
        return false;
    const uint32_t period = given->list.items[added.motif].motif.period,
                   hash = word_hash(index, added.key);
    index->has_hash[hash / 8] |= (uint8_t)(1U << hash % 8);
    uint32_t *link = &index->first_word[hash / HASHES_IN_LIST];
    for (uint32_t next = *link; next;) {
        struct given_word *word = &index->words.items[next - 1];
        const uint32_t known = given->list.items[word->motif].motif.period;
        next = word->next;
        if (word->key != added.key)
            continue;
        if (period > (uint32_t)TUNING.short_motif && are_like_lags(period, known))
            return true;
        if (known > period)
            break;
        link = &word->next;
    }
    added.next = *link;
    index->words.items[index->words.count++] = added;
    *link = (uint32_t)index->words.count;
    return true;
}

/* Enters every spelling of the word that starts at a column, and notes if it has any. */
static bool index_word(struct given_words *index, const struct model *model,
                       const struct given_motifs *given, struct given_word entry, bool *has_word)
{
    const uint8_t *columns = given->list.items[entry.motif].motif.columns + entry.column;
    if (!given->list.items[entry.motif].is_ambiguous) {
        entry.key = word_key(index, columns);
        *has_word = true;
        return add_word(index, given, entry);
    }
    unsigned spellings = 1;
    for (size_t i = 0; i < index->length && spellings <= MOST_SPELLINGS; i++)
        spellings *= abelrun_choices_in(model, columns[i]);
    *has_word |= spellings <= MOST_SPELLINGS;
    for (unsigned spelling = 0; spelling < spellings && spellings <= MOST_SPELLINGS; spelling++) {
        uint8_t word[16] = {0};
        for (unsigned i = 0, rest = spelling; i < index->length; i++) {
            unsigned choices = GREATER(1, abelrun_choices_in(model, columns[i])),
                     skipped = rest % choices;
            const uint8_t *set = model->set_of;
            while (!fits(*set, columns[i]) || skipped--)
                set++;
            word[i] = *set;
            rest /= choices;
        }
        entry.key = word_key(index, word);
        if (!add_word(index, given, entry))
            return false;
    }
    return true;
}

/* A hash that all the rotations of a motif share. Ambiguous motifs have the shape 0. */
static uint64_t shape_of(const struct given_words *index, struct motif motif)
{
    uint32_t shape = 0;
    for (uint32_t column = 0; column < motif.period; column++) {
        const uint32_t hash = word_key(index, motif.columns + column);
        shape += hash * hash;
    }
    return (uint64_t)(shape | 1) << 32;
}

static bool index_shapes(struct given_words *index, const struct given_motifs *given)
{
    const size_t count = given->list.count;
    if (!(index->shapes = calloc(2 * count + 1, sizeof *index->shapes)))
        return false;
    for (size_t i = 0; i < count; i++)
        index->shapes[i] =
            i |
            (given->list.items[i].is_ambiguous ? 0 : shape_of(index, given->list.items[i].motif));
    abelrun_sort_keys(index->shapes, count, index->shapes + count);
    return true;
}

static struct given_as first_fit(const struct given_words *index, const struct given_motifs *given,
                                 uint64_t shape, struct motif motif)
{
    size_t first;
    FIRST_WHERE(first, 0, given->list.count, index->shapes[first] >= shape);
    struct given_as fit = {0};
    for (size_t i = first;
         i < given->list.count && index->shapes[i] >> 32 == shape >> 32 && !fit.motif; i++)
        fit = abelrun_fit_to(&given->list.items[(uint32_t)index->shapes[i]], motif);
    return fit;
}

struct given_as abelrun_indexed_fit(const struct given_words *index,
                                    const struct given_motifs *given, struct motif motif)
{
    const struct given_as plain = first_fit(index, given, shape_of(index, motif), motif),
                          ambiguous = first_fit(index, given, 0, motif);
    return plain.motif && !(ambiguous.motif && ambiguous.motif < plain.motif) ? plain : ambiguous;
}

/* A large library comes from a genome, where its words are as common as their bases make them. */
static double strong_share(const struct given_motifs *given, size_t columns)
{
    double strong = TUNING.gc_prior;
    for (size_t i = 0; i < given->list.count; i++)
        for (size_t column = 0; column < given->list.items[i].motif.period; column++)
            strong += (given->list.items[i].motif.columns[column] & STRONG) != 0;
    return strong / ((double)columns + 2 * TUNING.gc_prior);
}

/* For so many words of its length. False if out of memory. */
static bool make_tables(struct given_words *index, size_t columns)
{
    index->hash_bits = (unsigned)fmin(
        MOST_HASH_BITS, fmax(LEAST_HASH_BITS, ceil(log2((double)columns * HASHES_IN_LIST))));
    memset(index->masks, UINT8_MAX, index->length);
    size_t hashes = (size_t)1 << index->hash_bits;
    return (index->has_hash = calloc(hashes / 8, 1)) &&
           (index->first_word = calloc(hashes / HASHES_IN_LIST, sizeof(uint32_t)));
}

/* The more words there are, the longer they must be for chance to give few of them. */
bool abelrun_index_words(struct given_words *index, const struct model *model,
                         const struct given_motifs *given)
{
    size_t columns = 0;
    double ambiguity = 0;
    for (size_t i = 0; i < given->list.count; i++) {
        columns += given->list.items[i].motif.period;
        ambiguity += (double)given->list.items[i].letter_bits / BIT / (double)given->list.count;
    }
    double bits = log2((double)GREATER(columns, BAND)) +
                  (model->settings->partial ? TUNING.least_rarity_bits : TUNING.given_rarity_bits);
    double letter_bits = fmax(1, log2(model->settings->alphabet.size) - ambiguity);
    index->length = (unsigned)fmin(USUAL_WORD, ceil(bits / letter_bits));
    index->is_large = columns > (size_t)TUNING.large_library;
    index->seed_bits = index->is_large ? in_units(bits) : TUNING.locus_bits * BIT;
    index->prices =
        (struct estimate){STRONG, (int16_t)model->uniform_bits, (int16_t)model->uniform_bits};
    if (index->is_large && model->settings->alphabet.is_dna) {
        const double share = strong_share(given, columns), strong = 1 - log2(share),
                     weak = 1 - log2(1 - share),
                     needed = (log2((double)columns) + TUNING.least_rarity_bits) /
                              (share * strong + (1 - share) * weak);
        index->prices =
            (struct estimate){STRONG, (int16_t)in_units(strong), (int16_t)in_units(weak)};
        index->length = GREATER(index->length, (unsigned)fmin(LONGEST_WORD, ceil(needed)));
    }
    if (!make_tables(index, columns))
        return false;
    for (uint32_t number = 0; number < given->list.count; number++) {
        const struct motif motif = given->list.items[number].motif;
        bool has_word = false;
        for (uint32_t column = 0; column < motif.period; column++)
            if (!index_word(index, model, given, (struct given_word){number, column}, &has_word))
                return false;
        if (!has_word) {
            if (!ARRAY_PUSH(&index->words,
                            ((struct given_word){number, .next = index->first_vague})))
                return false;
            index->first_vague = (uint32_t)index->words.count;
        }
    }
    return index_shapes(index, given);
}

bool abelrun_index_short_words(struct given_words *index, const struct model *model,
                               const struct given_motifs *given)
{
    index->length = (unsigned)fmin(
        LONGEST_WORD, ceil(SHORT_WORD_BITS / log2(GREATER(2, model->settings->alphabet.size))));
    bool has_memory = make_tables(index, (size_t)1 << SHORT_WORD_BITS), has_word = false;
    for (uint32_t number = 0; number < given->list.count; number++)
        for (uint32_t column = 0; has_memory && has_relatives(&given->list.items[number]) &&
                                  column < given->list.items[number].motif.period;
             column++)
            has_memory =
                index_word(index, model, given, (struct given_word){number, column}, &has_word);
    return has_memory;
}

void abelrun_given_words_free(struct given_words *index)
{
    free(index->shapes);
    free(index->has_hash);
    free(index->first_word);
    free(index->words.items);
}

/* The best stretch without indels must save enough. */
bool abelrun_is_given_seed(const struct given_words *index, const struct model *model,
                           const struct given_motif *given, const uint8_t *word, uint32_t column)
{
    const ptrdiff_t lead = (MOTIF_REACH - index->length) / 2;
    uint64_t matches =
        fitting_columns(given->motif, word - lead, column_of(column - lead, given->motif.period));
    if (~matches >> lead & ((1U << index->length) - 1) || memchr(word, OUTSIDE, index->length))
        return false;
    const int64_t gain = index->prices.of_others - given->letter_bits,
                  more = index->prices.of_set - index->prices.of_others;
    uint64_t strong = 0;
    for (ptrdiff_t i = 0; i < MOTIF_REACH; i += BAND)
        strong |=
            (uint64_t)truths_to_bits((sixteen_bytes)((sixteen_at(word - lead + i) & STRONG) != 0))
            << i;
    int64_t score = 0;
    for (int run; matches; matches >>= run + 1, strong >>= run + 1) {
        run = __builtin_ctzll(~matches);
        score += run * gain + more * count_bits(strong & ~(UINT64_MAX << run));
        if (score >= index->seed_bits)
            return true;
        score = GREATER(0, score + gain - model->levels[LENIENT].edit);
    }
    return false;
}
