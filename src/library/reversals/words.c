#include "library/reversals/words.h"

#include "library/loci/model/window.h"
#include "library/reversals/tuning.h"

/* A table of so many bits takes 16 MiB. */
#define MOST_WORD_BITS 22

bool abelrun_turned_words_init(struct turned_words *words, const struct model *model,
                               abelrun_kind kind, ptrdiff_t reach)
{
    const unsigned size = GREATER(2, model->settings->alphabet.size);
    const uint32_t letter_bits = 32 - (uint32_t)__builtin_clz(size - 1);
    /* A word of odd length is never its own reverse complement, and has a middle letter. */
    const uint32_t length =
        (uint32_t)ceil((log2((double)reach) + REVERSAL.rarity_bits) / log2(size)) | 1;
    *words = (struct turned_words){model, LESSER(length, (MOST_WORD_BITS / letter_bits - 1) | 1),
                                   letter_bits, kind == ABELRUN_KIND_INVERTED ? 3 : 0};
    return (words->last = calloc((size_t)1 << words->length * letter_bits, sizeof *words->last));
}

/* For any alphabet and length. A word with an outside position is left out. A large table is far
 * from the cache, so all the words are spelt, and their places fetched, before any is entered. */
static size_t enter_any(const struct turned_words *words, const uint8_t *letters, size_t count,
                        uint32_t position, uint32_t reach, struct recurrence *found)
{
    const uint32_t bits = words->letter_bits, length = words->length;
    uint32_t forward = 0, turned = 0, inside = 0, *last = words->last;
    size_t spelt = 0, kept = 0;
    for (size_t at = 0; at < count + length - 1; at++) {
        const uint32_t code = words->model->code_of[letters[at]] & ((1U << bits) - 1);
        forward = (forward << bits | code) & ((1U << length * bits) - 1);
        turned = turned >> bits | (code ^ words->complement) << (length - 1) * bits;
        inside = letters[at] == OUTSIDE ? 0 : inside + 1;
        if (inside < length)
            continue;
        __builtin_prefetch(&last[LESSER(forward, turned)]);
        /* The word stands in for its distance. */
        found[spelt++] = (struct recurrence){(uint32_t)(at + 1 - length), LESSER(forward, turned)};
    }
    for (size_t i = 0; i < spelt; i++) {
        const uint32_t offset = found[i].offset, word = found[i].distance;
        found[kept] = (struct recurrence){offset, position + offset - last[word]};
        kept += found[kept].distance - 1 < reach;
        last[word] = position + offset;
    }
    return kept;
}

size_t abelrun_find_recurrences(const struct turned_words *words, const uint8_t *letters,
                                size_t count, uint32_t position, uint32_t reach,
                                struct recurrence *found)
{
    const struct settings *settings = words->model->settings;
    return settings->alphabet.is_dna && words->length == TURNED_WORD &&
                   !memchr(letters, OUTSIDE, count + TURNED_WORD - 1)
               ? settings->kernels->find_turned_words(letters, count, (uint8_t)words->complement,
                                                      position, reach, words->last, found)
               : enter_any(words, letters, count, position, reach, found);
}
