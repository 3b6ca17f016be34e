#include "program/support/measured.h"

#include "library/common/arena.h"

int compare_measured(const void *left, const void *right)
{
    const struct measured_read *one = left, *other = right;
    const int by_group = compare_groups_of(one, other),
              by_length = COMPARE(one->decoded->length, other->decoded->length);
    return by_group ? by_group : by_length ? by_length : strcmp(one->name, other->name);
}

const struct measured_allele *copy_decoded(struct arena *arena, struct measured_allele decoded)
{
    struct allele *allele = &decoded.allele;
    struct allele_motif *motifs =
        arena_copy(arena, allele->motifs, allele->motif_count * sizeof *motifs);
    for (size_t i = 0; motifs && i < allele->motif_count; i++)
        if (!(motifs[i].text = arena_text(arena, motifs[i].text)))
            return NULL;
    const bool has_memory =
        (allele->motifs = motifs) &&
        (allele->parts =
             arena_copy(arena, allele->parts, allele->part_count * sizeof *allele->parts)) &&
        (decoded.letters = arena_copy(arena, decoded.letters, decoded.length)) &&
        (!allele->structure || (allele->structure = arena_text(arena, allele->structure)));
    return has_memory ? arena_copy(arena, &decoded, sizeof decoded) : NULL;
}
