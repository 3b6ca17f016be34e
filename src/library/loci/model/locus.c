#include "library/loci/model/locus.h"

int64_t abelrun_locus_cost(const struct locus *locus)
{
    const struct candidate *part = &locus->part;
    const struct edit *edit = part->alignment.edits, *end = edit + part->alignment.edit_count;
    int64_t cost = 0;
    for (size_t i = 0; i < locus->section_count; i++) {
        const struct section *section = &locus->sections[i];
        const struct price *price = &prices_of(part)[section->level];
        cost += span_length(section_span(locus, i)) * (price->letter + part->letter_bits);
        for (; edit < end && (i + 1 == locus->section_count || edit->place < section[1].place);
             edit++)
            cost += edit_weight(*edit) * price->edit;
        if (i == 0 && !part->continues)
            cost += price->section;
        if (i > 0 && section->level != section[-1].level)
            cost += price->section + TUNING.change_bits * BIT;
    }
    return cost;
}

size_t abelrun_first_locus_after(const struct locus *loci, size_t count, ptrdiff_t position)
{
    size_t first;
    FIRST_WHERE(first, 0, count, locus_span(&loci[first]).to > position);
    return first;
}
