#include "library/common/canonical.h"

#include "library/common/array.h"

abelrun_vector abelrun_canonical_vector(const abelrun_vector *vector, bool is_dna)
{
    abelrun_vector complement = abelrun_vector_complement(vector);
    return is_dna && abelrun_vector_compare(&complement, vector) < 0 ? complement : *vector;
}

/* `doubled` holds the word twice. Two starts are compared letter by letter, and the loser skips all
 * that matched, so the time is linear. */
static const char *first_rotation(const char *doubled, size_t length)
{
    size_t starts[2] = {0, 1}, matched = 0;
    while (starts[0] < length && starts[1] < length && matched < length) {
        int order = doubled[starts[0] + matched] - doubled[starts[1] + matched];
        matched++;
        if (order) {
            starts[order < 0] += matched;
            starts[1] += starts[0] == starts[1];
            matched = 0;
        }
    }
    return doubled + LESSER(starts[0], starts[1]);
}

void abelrun_reverse_complement(char *bases, size_t count)
{
    static const char complements['Z' + 1] = {['A'] = 'T', ['C'] = 'G', ['G'] = 'C', ['T'] = 'A'};
    ARRAY_REVERSE(char, bases, count);
    for (size_t i = 0; i < count; i++)
        bases[i] = complements[(uint8_t)bases[i]];
}

char *abelrun_canonical_strand(const char *motif, bool is_dna, bool *is_reversed)
{
    size_t length = strlen(motif);
    char *text = calloc(4 * length + 1, 1), *other = text;
    if (!text)
        return NULL;
    for (size_t i = 0; i < length; i++)
        text[i] = text[i + length] = motif[i];
    if (is_dna)
        abelrun_reverse_complement(other = memcpy(text + 2 * length, text, 2 * length), 2 * length);
    const char *forward = first_rotation(text, length),
               *reverse = is_dna ? first_rotation(other, length) : forward;
    *is_reversed = memcmp(reverse, forward, length) < 0;
    memmove(text, *is_reversed ? reverse : forward, length);
    text[length] = '\0';
    return text;
}

char *abelrun_canonical_motif(const char *motif, bool is_dna)
{
    bool is_reversed;
    return abelrun_canonical_strand(motif, is_dna, &is_reversed);
}

bool abelrun_is_rotation(const uint8_t *one, const uint8_t *other, size_t period)
{
    for (size_t shift = 0; shift < period; shift++)
        if (one[shift] == *other && memcmp(one + shift, other, period - shift) == 0 &&
            memcmp(one, other + period - shift, shift) == 0)
            return true;
    return false;
}
