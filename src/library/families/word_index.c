#include "library/families/word_index.h"

/* A word that more motifs have says nothing of kinship. */
#define MOST_OWNERS 32

/* The word at each column, as a number in the alphabet's base. */
static bool list_words(struct word_index *index, struct motif motif)
{
    const uint8_t *code_of = index->model->code_of;
    const uint32_t base = word_base(index), length = index->word_length;
    uint32_t word = 0;
    if (!ARRAY_RESERVE(&index->words, motif.period))
        return false;
    for (size_t i = 0; i < length; i++)
        word = word * base + code_of[motif.columns[i]];
    for (size_t i = 0; i < motif.period; i++) {
        index->words.items[i] = word;
        __builtin_prefetch(&index->last_owner[word]);
        word = word * base + code_of[motif.columns[i + length]] -
               code_of[motif.columns[i]] * index->word_count;
    }
    index->words.count = motif.period;
    return true;
}

bool abelrun_word_index_add(struct word_index *index, struct motif motif, uint32_t number)
{
    if (!list_words(index, motif))
        return false;
    for (size_t i = 0; i < index->words.count; i++) {
        uint32_t *last = &index->last_owner[index->words.items[i]];
        const struct owner before = *last ? index->owners.items[*last - 1] : (struct owner){0};
        if (before.count == MOST_OWNERS || (*last && before.motif == number))
            continue;
        if (!ARRAY_PUSH(&index->owners, ((struct owner){number, *last, before.count + 1})))
            return false;
        *last = (uint32_t)index->owners.count;
    }
    return true;
}

bool abelrun_word_index_reset(struct word_index *index, uint64_t most_words)
{
    const uint32_t base = word_base(index);
    index->word_length = 0;
    for (index->word_count = 1; (uint64_t)index->word_count * base <= most_words;
         index->word_count *= base)
        index->word_length++;
    index->owners.count = 0;
    free(index->last_owner);
    return (index->last_owner = calloc(index->word_count, sizeof(uint32_t))) != NULL;
}

/* The owners lie far apart in memory. So all words take a step together, and their loads overlap.
 */
bool abelrun_word_index_find(struct word_index *index, struct motif motif, number_list *found)
{
    if (!list_words(index, motif))
        return false;
    uint32_t *next = index->words.items;
    size_t left = index->words.count;
    for (size_t i = 0; i < left; i++)
        next[i] = index->last_owner[next[i]];
    while (left) {
        size_t count = 0;
        for (size_t i = 0; i < left; i++)
            count += (next[count] = next[i]) != 0;
        if (!ARRAY_RESERVE(found, found->count + count))
            return false;
        for (size_t i = 0; i < count; i++) {
            const struct owner *owner = &index->owners.items[next[i] - 1];
            found->items[found->count++] = owner->motif;
            next[i] = owner->earlier;
        }
        left = count;
    }
    return true;
}

void abelrun_word_index_free(struct word_index *index)
{
    free(index->last_owner);
    free(index->owners.items);
    free(index->words.items);
}
