/* What the kinds of result have in common. */
#ifndef ABELRUN_KINDS_H
#define ABELRUN_KINDS_H

#include <string.h>

#include "abelrun.h"

static inline bool is_reversal(const abelrun_run *result)
{
    return result->kind >= ABELRUN_KIND_MIRROR;
}

/* Of a locus or a reversal, or what explains a run; 0 for a run that was not asked that. */
static inline abelrun_kind kind_of(const abelrun_run *result)
{
    return result->kind ? result->kind : result->run_kind;
}

/* A set of kinds has a bit for each. */
static inline bool has_kind(unsigned kinds, abelrun_kind kind)
{
    return kinds >> kind & 1;
}

/* Of a reversal. */
static inline uint64_t longest_spacer(const abelrun_run *result)
{
    uint64_t longest = 0;
    for (size_t i = 1; i < result->copies; i++) {
        uint64_t spacer = result->copy_list[i].start - result->copy_list[i - 1].end;
        longest = spacer > longest ? spacer : longest;
    }
    return longest;
}

/* A letter of one of its copies, counted and read in the motif's direction. `letters` are those of
 * the whole reversal. */
static inline uint8_t letter_of_copy(const abelrun_run *result, size_t index,
                                     const uint8_t *letters, uint64_t offset)
{
    static const char bases[] = "ACGTUacgtu", complements[] = "TGCAAtgcaa";
    const abelrun_copy *copy = &result->copy_list[index];
    if (copy->orientation == '+')
        return letters[copy->start + offset];
    const uint8_t letter = letters[copy->end - 1 - offset];
    const char *base = memchr(bases, letter, sizeof bases - 1);
    return base && result->kind == ABELRUN_KIND_INVERTED ? (uint8_t)complements[base - bases]
                                                         : letter;
}

#define KINDS (ABELRUN_KIND_COMPOSITION + 1)

/* NULL for a run. */
static inline const char *kind_name(abelrun_kind kind)
{
    static const char *const names[KINDS] = {NULL,       "tandem", "shuffled",   "mirror",
                                             "inverted", "exact",  "composition"};
    return (size_t)kind < KINDS ? names[kind] : NULL;
}

#endif
