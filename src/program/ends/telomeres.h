/* The search for a telomere in letters that read inwards from an end. docs/satellites.md defines
 * what it looks for. */
#ifndef ABELRUN_TELOMERES_H
#define ABELRUN_TELOMERES_H

#include "library/common/arena.h"
#include "program/support/interval.h"

/* An array has at least so many letters and copies. */
#define SHORTEST_TELOMERE 30
#define FEWEST_COPIES 5
/* Letters. Each costs time for every letter of an array. */
#define LONGEST_TELOMERIC_MOTIF 1000
/* Points. A copy gains if at most a third of its letters differ, or a quarter are indels. */
#define MATCH 4
#define MISMATCH 7
#define INDEL 10
/* The letters by which a motif's word is looked up. */
#define KEY_LETTERS 5
/* An array holds a core, where its motif's word stands so many times close together. That is an
 * exact copy between the two letters that go on with it. */
#define CORE_WORDS 3

/* One strand of a telomeric motif. */
struct telomeric_motif {
    const char *text, *turned_text; /* as the inward strand has it, and as the other does */
    bool is_reversed;               /* it is the strand that is richer in G */
    int match;                      /* the points for one */
    size_t period, column_count, word_length;
    const uint8_t *columns, *is_optional, *word;

    /* Of the search at hand. */
    uint64_t last_words[CORE_WORDS], last_core;
};

/* Starts zeroed. */
struct telomere_search {
    ARRAY(struct telomeric_motif) motifs;
    ARRAY(uint32_t) by_key[1 << 2 * KEY_LETTERS];
    struct arena arena;

    /* Room to work in. */
    uint64_t origin; /* of the letters at hand; it only grows, so that nothing need be cleared */
    ARRAY(struct core) cores;
    ARRAY(struct telomere) found;
    ARRAY(int64_t) cells;
};

struct telomere {
    const struct telomeric_motif *motif; /* NULL if there is none */
    struct interval place;
    int64_t score;
    bool may_go_on; /* later letters could change the answer */
};

/* With no motifs, it takes the built-in ones. The others are DNA, in upper or lower case. False if
 * out of memory. */
bool telomere_search_init(struct telomere_search *search, const char *const *motifs, size_t count);
void telomere_search_release(struct telomere_search *search);

/* The outermost telomere that starts within `reach`, in DNA's sets. False if out of memory. */
bool find_telomere(struct telomere_search *search, const uint8_t *letters, size_t count,
                   size_t reach, struct telomere *outermost);

#endif
