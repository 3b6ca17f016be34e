/* Candidates that overlap form a group, and each group is parsed by itself. It is parsed on the
 * strand of its longest candidate, so that ties fall alike whichever strand the input has. */
#include "library/loci/explain/explanation.h"

#include "library/common/sort_keys.h"
#include "library/loci/explain/ends.h"

/* Keys that sort candidates by their starts. */
static uint64_t key_of(ptrdiff_t start, size_t index)
{
    return (uint64_t)start << 32 | index;
}

static int64_t saved_by(const struct explanation *explanation, const struct locus *locus)
{
    return price_of_span(&explanation->prices, locus_span(locus)) - abelrun_locus_cost(locus);
}

/* Does a part go on through these letters to the record's end, though the parse left them out? An
 * array seldom stops just there, so it may lose a little on them. */
static bool goes_on_through(const struct explanation *explanation,
                            const struct parsed_section *part, struct span letters)
{
    const struct candidate *whole = &explanation->group.items[part->candidate];
    if (!whole->given.motif || span_length(letters) > TUNING.end_reach ||
        !span_holds(whole->alignment.span, letters) ||
        !is_cut_short(whole->alignment.strand, letters))
        return false;
    const struct alignment rest =
        abelrun_alignment_part(&whole->alignment, span_widened(letters, 1));
    const struct price *price = &prices_of(whole)[part->section.level];
    return span_length(letters) * price->letter + abelrun_count_edits(&rest) * price->edit <
           price_of_span(&explanation->prices, letters) + TUNING.change_bits * BIT;
}

/* With the option `partial`. */
static void reach_ends(struct explanation *explanation, const struct strand *strand)
{
    struct parsed_section *first = explanation->parse.sections.items,
                          *last = first + explanation->parse.sections.count - 1;
    if (goes_on_through(explanation, first, (struct span){0, first->section.place / 2}))
        first->section.place = 0;
    if (goes_on_through(explanation, last, (struct span){last->end, strand->length}))
        last->end = strand->length;
}

/* Makes loci of the parse's sections. Each names its candidate by its place in the group. */
static bool add_loci(struct explanation *explanation)
{
    const struct parsed_section *parsed = explanation->parse.sections.items;
    size_t count = explanation->parse.sections.count;
    const struct strand *strand = explanation->group.items->alignment.strand;
    if (count && strand->model->settings->partial)
        reach_ends(explanation, strand);
    struct section *sections = arena_take(&explanation->arena, count * sizeof *sections);
    for (size_t first = 0, end = 0; sections && first < count; first = end) {
        do
            sections[end] = parsed[end].section;
        while (++end < count && !parsed[end].starts_locus);
        struct candidate *whole = &explanation->group.items[parsed[first].candidate];
        struct locus locus = {*whole, parsed[first].candidate, sections + first, end - first};
        const struct alignment before = whole->alignment;
        locus.part.continues &= sections[first].place == 0;
        locus.part.alignment = next_part(
            &whole->alignment, (struct span){sections[first].place / 2, parsed[end - 1].end});
        /* A part never starts with a gap, but one that goes on from the last window may. */
        if (locus.part.continues) {
            struct alignment *part = &locus.part.alignment;
            part->edit_count += (size_t)(part->edits - before.edits);
            part->edits = before.edits;
            part->diagonal = before.diagonal;
        }
        if (!ARRAY_PUSH(&explanation->loci, locus))
            return false;
    }
    return sections != NULL;
}

/* The letters between go to the section that allows more edits. */
static struct locus joined(struct locus left, const struct locus *right)
{
    struct alignment *alignment = &left.part.alignment;
    if (right->sections[-1].level < right->sections->level)
        right->sections->place = (int32_t)(2 * alignment->span.to);
    alignment->span.to = locus_span(right).to;
    alignment->edit_count =
        (size_t)(right->part.alignment.edits - alignment->edits) + right->part.alignment.edit_count;
    left.section_count += right->section_count;
    return left;
}

/* Somewhere in a long array the errors come so thick that it would pay to stop and start again. So
 * neighbours from one candidate are joined, if little is lost by that. */
static bool are_one_array(const struct explanation *explanation, const struct locus *left,
                          const struct locus *right)
{
    if (left->candidate != right->candidate || left->part.kind == TRACT)
        return false;
    int64_t apart = saved_by(explanation, left) + saved_by(explanation, right);
    struct locus both = joined(*left, right);
    return left->part.continues ||
           (apart - saved_by(explanation, &both)) * TUNING.join_share <= apart;
}

static void join_arrays(struct explanation *explanation, size_t first)
{
    struct locus *loci = explanation->loci.items, before = {0};
    size_t kept = first;
    for (size_t i = first; i < explanation->loci.count; i++) {
        struct locus next = loci[i];
        if (i > first && are_one_array(explanation, &before, &next))
            loci[kept - 1] = joined(loci[kept - 1], &next);
        else
            loci[kept++] = next;
        before = next;
    }
    explanation->loci.count = kept;
}

static bool loses_to_letter_pairs(const struct locus *locus)
{
    const struct strand *strand = locus->part.alignment.strand;
    const struct span span = locus_span(locus);
    return locus->part.kind == SHUFFLED && !locus->part.continues &&
           abelrun_locus_cost(locus) + locus->part.fixed_bits + TUNING.locus_bits * BIT >
               abelrun_pairs_cost(strand->model, strand->letters + span.from, span_length(span), 0);
}

/* Gives a locus edits of its own on the forward strand, with each gap at the left of its section.
 */
static bool turn_forwards(struct locus *locus, struct arena *arena)
{
    struct alignment *alignment = &locus->part.alignment;
    const struct strand *strand = alignment->strand;
    if (strand->is_reversed) {
        ARRAY_REVERSE(struct section, locus->sections, locus->section_count);
        for (size_t i = locus->section_count - 1; i > 0; i--)
            locus->sections[i].place =
                (int32_t)(2 * strand->length + 1 - locus->sections[i - 1].place);
    }
    if (!abelrun_alignment_copy_to(alignment, strand - strand->is_reversed, arena))
        return false;
    struct alignment rest = *alignment;
    for (size_t i = 0; i < locus->section_count && locus->part.kind == TANDEM && rest.edit_count;
         i++) {
        struct alignment section = next_part(&rest, section_span(locus, i));
        abelrun_left_align(&section);
    }
    return true;
}

/* Puts the candidates that `keys` name into the group, on one strand and in order. */
static bool form_group(struct explanation *explanation, const struct candidate *candidates,
                       uint64_t *keys, size_t count)
{
    const struct candidate *longest = &candidates[(uint32_t)*keys];
    for (size_t i = 1; i < count && !longest->continues; i++) {
        const struct candidate *other = &candidates[(uint32_t)keys[i]];
        if (span_length(other->alignment.span) + (other < longest) >
            span_length(longest->alignment.span))
            longest = other;
    }
    const struct strand *strand = longest->alignment.strand;
    for (size_t i = 0; i < count; i++) {
        struct span span = forward_span(&candidates[(uint32_t)keys[i]].alignment);
        keys[i] = key_of(span_on(strand, span).from, (uint32_t)keys[i]);
    }
    abelrun_sort_keys(keys, count, explanation->order.items + explanation->order.count);
    bool has_memory = ARRAY_RESERVE(&explanation->group, count);
    for (size_t i = 0; i < count && has_memory; i++) {
        struct candidate *member = &explanation->group.items[i];
        *member = candidates[(uint32_t)keys[i]];
        if (member->kind == SHUFFLED && !explanation->ignores_letter_pairs &&
            is_barred(explanation, (uint32_t)keys[i]))
            member->verdict = ABELRUN_VERDICT_LETTER_PAIRS;
        has_memory = member->alignment.strand == strand ||
                     abelrun_alignment_copy_to(&member->alignment, strand, &explanation->arena);
    }
    return has_memory;
}

/* Only a shuffled locus shows whether its counts matter. If not, the group is parsed without it. */
static bool explain_group(struct explanation *explanation, const struct candidate *candidates,
                          uint64_t *keys, size_t count, struct span span)
{
    locus_list *loci = &explanation->loci;
    const size_t first = loci->count;
    const struct strand *strand = NULL;
    for (size_t barred = SIZE_MAX; barred != explanation->barred.count;) {
        barred = explanation->barred.count;
        loci->count = first;
        if (!form_group(explanation, candidates, keys, count))
            return false;
        const bool is_priced = strand && strand == explanation->group.items->alignment.strand;
        strand = explanation->group.items->alignment.strand;
        if (!(is_priced ||
              abelrun_price_sums_set(&explanation->prices, strand, span_on(strand, span))) ||
            !abelrun_parse(&explanation->parse, explanation->group.items, count,
                           &explanation->prices) ||
            !add_loci(explanation))
            return false;
        join_arrays(explanation, first);
        for (size_t i = first; i < loci->count; i++) {
            loci->items[i].candidate = (uint32_t)keys[loci->items[i].candidate];
            if (!explanation->ignores_letter_pairs && loses_to_letter_pairs(&loci->items[i]) &&
                !ARRAY_PUSH(&explanation->barred, loci->items[i].candidate))
                return false;
        }
    }
    if (loci->count == first)
        return true;
    abelrun_settle_ends(loci->items + first, loci->count - first, &explanation->prices);
    if (strand->is_reversed)
        ARRAY_REVERSE(struct locus, loci->items + first, loci->count - first);
    for (size_t i = first; i < loci->count; i++)
        if (!turn_forwards(&loci->items[i], &explanation->arena))
            return false;
    return true;
}

/* The letters that a candidate's loci may take or pay for, on the forward strand. A shuffled one
 * has a head and a tail, and one that may be shorter than its motif pays for letters beyond. */
static struct span reach_of(const struct candidate *candidate)
{
    const ptrdiff_t beyond = candidate->kind == SHUFFLED
                                 ? period_of(candidate)
                                 : (ptrdiff_t)candidate->paid_columns - candidate->shortest;
    return clipped(candidate->alignment.strand,
                   span_widened(forward_span(&candidate->alignment), GREATER(beyond, 0)));
}

bool abelrun_explain(struct explanation *explanation, const struct candidate *candidates,
                     size_t count)
{
    if (!ARRAY_RESERVE(&explanation->order, 2 * count + 1))
        return false;
    uint64_t *keys = explanation->order.items;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (!candidates[i].verdict)
            keys[kept++] = key_of(reach_of(&candidates[i]).from, i);
    explanation->order.count = kept;
    abelrun_sort_keys(keys, kept, keys + kept);
    for (size_t first = 0, end = 0; first < kept; first = end) {
        struct span span = reach_of(&candidates[(uint32_t)keys[end++]]);
        for (; end < kept && (ptrdiff_t)(keys[end] >> 32) <= span.to; end++)
            span.to = GREATER(span.to, reach_of(&candidates[(uint32_t)keys[end]]).to);
        if (!explain_group(explanation, candidates, keys + first, end - first, span))
            return false;
    }
    return true;
}

void abelrun_explanation_clear(struct explanation *explanation)
{
    explanation->loci.count = explanation->barred.count = 0;
    abelrun_arena_clear(&explanation->arena);
}

void abelrun_explanation_free(struct explanation *explanation)
{
    abelrun_arena_free(&explanation->arena);
    abelrun_parse_free(&explanation->parse);
    free(explanation->loci.items);
    free(explanation->barred.items);
    price_sums_free(&explanation->prices);
    free(explanation->order.items);
    free(explanation->group.items);
}
