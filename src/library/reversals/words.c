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

/* Words are spelt so many at a time, so that they stay in the fastest cache. */
#define WORDS_AT_ONCE ((size_t)1024)

/* A position, above a bit for the direction of a word that is spelt as the kernel does. */
static uint32_t entry_for(uint32_t position, uint32_t spelling)
{
    return position << 1 | (spelling & 1);
}

/* `other` is the entry that the table had for the word. */
static struct recurrence recurrence_of(uint32_t spelling, uint32_t position, uint32_t offset,
                                       uint32_t other)
{
    const uint32_t own = entry_for(position + offset, spelling);
    const bool is_same = !((own ^ other) & 1);
    return (struct recurrence){offset, ((own | 1) - other) >> 1, is_same,
                               !is_same || (spelling & 3) == 1};
}

/* For any alphabet and length. A word with an outside position is left out. */
static struct recurrence *enter_any(const struct turned_words *words, const uint8_t *letters,
                                    size_t from, size_t to, uint32_t position, uint32_t reach,
                                    struct recurrence *end)
{
    const uint32_t bits = words->letter_bits, length = words->length;
    uint32_t forward = 0, turned = 0, inside = 0;
    for (size_t at = from; at < to + length - 1; at++) {
        const uint32_t code = words->model->code_of[letters[at]] & ((1U << bits) - 1);
        forward = (forward << bits | code) & ((1U << length * bits) - 1);
        turned = turned >> bits | (code ^ words->complement) << (length - 1) * bits;
        inside = letters[at] == OUTSIDE ? 0 : inside + 1;
        if (inside < length)
            continue;
        const uint32_t offset = (uint32_t)(at + 1 - length),
                       spelling = (uint32_t)(forward < turned) << 1 | (forward <= turned);
        uint32_t *last = &words->last[LESSER(forward, turned)];
        if (entry_for(position + offset, 0) - 1 - *last < 2 * reach)
            *end++ = recurrence_of(spelling, position, offset, *last);
        *last = entry_for(position + offset, spelling);
    }
    return end;
}

/* For the usual words of DNA, and at most WORDS_AT_ONCE of them. */
static struct recurrence *enter_bases(const struct turned_words *words, const uint8_t *letters,
                                      size_t done, size_t some, uint32_t position, uint32_t reach,
                                      struct recurrence *end)
{
    uint16_t spellings[WORDS_AT_ONCE];
    uint32_t *last = words->last, others[WORDS_AT_ONCE + BAND];
    memset(others + some, 0, BAND * sizeof *others);
    words->model->settings->kernels->spell_turned_words(letters + done, some,
                                                        (uint8_t)words->complement, spellings);
    const uint32_t first = entry_for(position + (uint32_t)done, 0);
#pragma GCC unroll 4
    for (uint32_t i = 0; i < some; i++) {
        others[i] = last[spellings[i] >> 2];
        last[spellings[i] >> 2] = first + entry_for(i, spellings[i]);
    }
    for (uint32_t group = 0; group < some; group += BAND) {
        uint8_t truths[BAND];
        for (uint32_t i = 0; i < BAND; i++)
            truths[i] = (uint8_t) - (first + 2 * (group + i) - 1 - others[group + i] < 2 * reach);
        for (uint32_t near =
                 truths_to_bits(sixteen_at(truths)) & ~(UINT32_MAX << LESSER(some - group, BAND));
             near; near &= near - 1) {
            const uint32_t i = group + (uint32_t)__builtin_ctz(near);
            *end++ = recurrence_of(spellings[i], position, (uint32_t)done + i, others[i]);
        }
    }
    return end;
}

size_t abelrun_find_recurrences(const struct turned_words *words, const uint8_t *letters,
                                size_t count, uint32_t position, uint32_t reach,
                                struct recurrence *found)
{
    const struct settings *settings = words->model->settings;
    struct recurrence *end = found;
    for (size_t done = 0, some; done < count; done += some) {
        some = LESSER(count - done, WORDS_AT_ONCE);
        if (!settings->alphabet.is_dna || words->length != TURNED_WORD ||
            memchr(letters + done, OUTSIDE, some + TURNED_WORD - 1)) {
            end = enter_any(words, letters, done, done + some, position, reach, end);
            continue;
        }
        end = enter_bases(words, letters, done, some, position, reach, end);
    }
    return (size_t)(end - found);
}
