#include "library/loci/propose/given_words.h"

/* A word with more spellings says too little to be a seed. */
#define MOST_SPELLINGS 256
#define LONGEST_WORD 12
/* Ambiguous columns can give a short motif hundreds of words. */
#define LEAST_HASH_BITS 17

/* Related monomers share most words, and so do the parts of a long motif. Such a word leads only to
 * its first place, and the others are found by words of their own. */
static bool has_place(const struct given_words *index, const struct given_motifs *given,
                      struct given_word added)
{
    const uint32_t period = given->list.items[added.motif].motif.period;
    for (uint32_t next = added.next; next && period > (uint32_t)TUNING.short_motif;) {
        const struct given_word *word = &index->words.items[next - 1];
        if (word->key == added.key &&
            are_like_lags(period, given->list.items[word->motif].motif.period))
            return true;
        next = word->next;
    }
    return false;
}

/* Enters every spelling of the word that starts at a column, and notes if it has any. */
static bool index_word(struct given_words *index, const struct model *model,
                       const struct given_motifs *given, struct given_word entry, bool *has_word)
{
    const uint8_t *columns = given->list.items[entry.motif].motif.columns + entry.column;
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
        uint32_t hash = word_hash(index, entry.key), *first = &index->first_word[hash / 8];
        index->has_hash[hash / 8] |= (uint8_t)(1U << hash % 8);
        entry.next = *first;
        if (has_place(index, given, entry))
            continue;
        if (!ARRAY_PUSH(&index->words, entry))
            return false;
        *first = (uint32_t)index->words.count;
    }
    return true;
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
    double bits =
        log2((double)GREATER(columns, BAND)) +
        (model->settings->partial ? TUNING.partial_rarity_bits : TUNING.given_rarity_bits);
    double letter_bits = fmax(1, log2(model->settings->alphabet.size) - ambiguity);
    index->length = (unsigned)fmin(LONGEST_WORD, ceil(bits / letter_bits));
    index->hash_bits = (unsigned)fmax(LEAST_HASH_BITS, ceil(log2((double)columns * 64)));
    memset(index->masks, UINT8_MAX, index->length);
    size_t hashes = (size_t)1 << index->hash_bits;
    if (!(index->has_hash = calloc(hashes / 8, 1)) ||
        !(index->first_word = calloc(hashes / 8, sizeof(uint32_t))))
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
    return true;
}

void abelrun_given_words_free(struct given_words *index)
{
    free(index->has_hash);
    free(index->first_word);
    free(index->words.items);
}

/* The best stretch without indels must save what a locus costs. */
bool abelrun_is_given_seed(const struct given_words *index, const struct model *model,
                           const struct given_motif *given, const uint8_t *word, uint32_t column)
{
    const ptrdiff_t lead = (MOTIF_REACH - index->length) / 2;
    uint64_t matches =
        fitting_columns(given->motif, word - lead, column_of(column - lead, given->motif.period));
    if (~matches >> lead & ((1U << index->length) - 1) || memchr(word, OUTSIDE, index->length))
        return false;
    int64_t gain = model->uniform_bits - given->letter_bits, score = 0;
    for (int run; matches; matches >>= run + 1) {
        run = __builtin_ctzll(~matches);
        if ((score += run * gain) >= TUNING.locus_bits * BIT)
            return true;
        score = GREATER(0, score + gain - model->levels[LENIENT].edit);
    }
    return false;
}
