#include "library/common/alphabet.h"

#include <string.h>

/* Of all weights modulo 256, these let the fewest unequal blocks of random DNA weigh the same:
 * their differences from the first (1, 48, 125) come from an exhaustive search. */
static const uint8_t dna_hash[] = {77, 78, 125, 202};

/* Distinct and not 0 for `index` below 127: the powers of a primitive root modulo 257. */
static uint8_t scattered(unsigned index)
{
    unsigned power = 1;
    for (unsigned step = 0; step <= index; step++)
        power = power * 75 % 257;
    return (uint8_t)power;
}

/* The bytes that have three bits set, in order. */
static uint8_t three_bits(unsigned index)
{
    unsigned set = 0;
    for (unsigned found = 0; found <= index;)
        found += __builtin_popcount(++set) == 3;
    return (uint8_t)set;
}

static void admit(struct alphabet *alphabet, uint8_t byte, uint8_t code)
{
    alphabet->code[byte] = code;
    alphabet->membership.of[byte] = 1;
    alphabet->set.of[byte] = (uint8_t)(alphabet->is_dna ? 1U << code : three_bits(code));
    alphabet->letter_of_set[alphabet->set.of[byte]] = (char)('A' + alphabet->place[code]);
    alphabet->hash.of[byte] = alphabet->is_dna ? dna_hash[code] : scattered(code);
    alphabet->second_hash.of[byte] = scattered(ABELRUN_LETTERS + code);
}

static void admit_letter(struct alphabet *alphabet, int place, uint8_t code, bool skip_masked)
{
    admit(alphabet, (uint8_t)('A' + place), code);
    if (!skip_masked)
        admit(alphabet, (uint8_t)('a' + place), code);
}

abelrun_status abelrun_alphabet_init(struct alphabet *alphabet, const char *letters,
                                     bool skip_masked)
{
    *alphabet = (struct alphabet){.is_dna = letters == ABELRUN_DNA};
    bool present[ABELRUN_LETTERS] = {false};
    for (const char *letter = letters ? letters : "ACGT"; *letter; letter++) {
        int place = letter_place(*letter);
        if (place < 0)
            return ABELRUN_BAD_ARGUMENT;
        present[place] = true;
    }
    for (uint8_t place = 0; place < ABELRUN_LETTERS; place++)
        if (present[place])
            alphabet->place[alphabet->size++] = place;

    memset(alphabet->code, (int)alphabet->size, sizeof alphabet->code);
    for (unsigned code = 0; code < alphabet->size; code++)
        admit_letter(alphabet, alphabet->place[code], (uint8_t)code, skip_masked);
    if (alphabet->is_dna)
        admit_letter(alphabet, 'U' - 'A', alphabet->code['T'], skip_masked);
    abelrun_weights_complete(&alphabet->membership);
    abelrun_weights_complete(&alphabet->set);
    abelrun_weights_complete(&alphabet->hash);
    return alphabet->size ? ABELRUN_OK : ABELRUN_BAD_ARGUMENT;
}
