#include "program/support/measured.h"

#include "library/common/arena.h"

int compare_measured(const void *left, const void *right)
{
    const struct measured_read *one = left, *other = right;
    const int by_group = compare_groups_of(one, other),
              by_length = COMPARE(one->parsed->length, other->parsed->length);
    return by_group ? by_group : by_length ? by_length : strcmp(one->name, other->name);
}

const struct measured_allele *copy_allele(struct arena *arena, struct measured_allele parsed)
{
    struct allele *allele = &parsed.allele;
    if (!parsed.letters)
        return arena_copy(arena, &parsed, sizeof parsed);
    struct allele_motif *motifs =
        arena_copy(arena, allele->motifs, allele->motif_count * sizeof *motifs);
    for (size_t i = 0; motifs && i < allele->motif_count; i++)
        if (!(motifs[i].text = arena_text(arena, motifs[i].text)))
            return NULL;
    const bool has_memory =
        (allele->motifs = motifs) &&
        (allele->parts =
             arena_copy(arena, allele->parts, allele->part_count * sizeof *allele->parts)) &&
        (parsed.letters = arena_copy(arena, parsed.letters, parsed.length)) &&
        (!allele->structure || (allele->structure = arena_text(arena, allele->structure)));
    return has_memory ? arena_copy(arena, &parsed, sizeof parsed) : NULL;
}
