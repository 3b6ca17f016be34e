/* Which bytes are letters, and their codes. */
#ifndef ABELRUN_ALPHABET_H
#define ABELRUN_ALPHABET_H

#include <string.h>

#include "abelrun.h"
#include "library/kernels/kernels.h"

struct alphabet {
    unsigned size;
    bool is_dna;
    uint8_t code[256];              /* 0 to size - 1 in alphabetical order; size if outside */
    uint8_t place[ABELRUN_LETTERS]; /* of each code in an abelrun_vector */
    struct weights membership;      /* 1 inside the alphabet */
    /* A letter as a set of bits, none within another's, so that a column of a motif can be the
     * union of several letters. DNA has a bit for each, and what is outside has none. */
    struct weights set;
    char letter_of_set[256]; /* NUL, which is outside any alphabet, for a set that is no letter */
    struct weights hash;     /* anagrams weigh the same; most other words do not */
    struct weights second_hash;
};

abelrun_status abelrun_alphabet_init(struct alphabet *alphabet, const char *letters,
                                     bool skip_masked);

/* Writes its letters and a NUL. */
static inline void alphabet_spell(const struct alphabet *alphabet, char text[ABELRUN_LETTERS + 1])
{
    for (unsigned code = 0; code < alphabet->size; code++)
        text[code] = (char)('A' + alphabet->place[code]);
    text[alphabet->size] = '\0';
}

/* Turns sets back into letters that a search can be fed. */
static inline void spell_sets(const struct alphabet *alphabet, const uint8_t *sets, size_t count,
                              char *letters)
{
    for (size_t i = 0; i < count; i++)
        letters[i] = alphabet->letter_of_set[sets[i]];
}

static inline void counts_by_code(const struct alphabet *alphabet, const abelrun_vector *vector,
                                  uint32_t *counts)
{
    for (unsigned code = 0; code < alphabet->size; code++)
        counts[code] = vector->counts[alphabet->place[code]];
}

/* 0 to 25 for a letter of either case, whatever the locale; otherwise -1. */
static inline int letter_place(char letter)
{
    int place = (letter | 0x20) - 'a';
    return place >= 0 && place < ABELRUN_LETTERS ? place : -1;
}

/* IUPAC's codes, each at the set whose bits stand for A, C, G and T. */
#define DNA_CODES "-ACMGRSVTWYHKDBN"

/* Of a code in either case; OUTSIDE if it is none. */
static inline uint8_t set_of_code(char code)
{
    const int letter = 'A' + letter_place(code);
    const char *codes = DNA_CODES, *found = strchr(codes, letter == 'U' ? 'T' : letter);
    return found ? (uint8_t)(found - codes) : OUTSIDE;
}

static inline uint8_t complement_of_set(uint8_t set)
{
    return (uint8_t)COMPLEMENTS((uint64_t)set);
}

#endif
