/* Candidates that overlap form a group, and each group is parsed by itself. Two things can only be
 * seen in the result, and then the group is parsed again:
 *
 * - A shuffled locus may be no better than its own letter pairs. Its candidate is taken out.
 * - A locus may lie far from its candidate's anchor, where the profile is slow to find the motif's
 *   phase. It gets a candidate of its own. */
#include "library/loci/explanation.h"

#include "library/loci/shuffled.h"
#include "library/loci/tandem.h"

#define MOST_PARSES 4

static int compare_keys(const void *left, const void *right)
{
    return COMPARE(*(const uint64_t *)left, *(const uint64_t *)right);
}

static bool enlist(struct explanation *explanation, struct candidates *all,
                   const struct candidate *candidate)
{
    uint64_t key = (uint64_t)candidate->span.from << 32 | (uint64_t)(candidate - all->list.items);
    return has_room(all, ARRAY_PUSH(&explanation->order, key));
}

static bool may_enter(const struct candidate *candidate)
{
    return candidate->kind != ATTEMPT && candidate->verdict == ABELRUN_VERDICT_NONE;
}

/* Takes the edits before a position from the front of a traceback, which began at `origin`. */
static int64_t take_edits(const struct traceback *traceback, size_t *next, ptrdiff_t origin,
                          ptrdiff_t before)
{
    int64_t count = 0;
    for (;
         *next < traceback->edits.count && origin + traceback->edits.items[*next].position < before;
         ++*next)
        count += edit_weight(traceback, *next);
    return count;
}

int64_t abelrun_sections_saving(const struct explanation *explanation, const struct candidates *all,
                                const struct locus *locus, struct span span,
                                const struct traceback *traceback)
{
    const struct candidate *candidate = &all->list.items[locus->candidate];
    const struct section *sections = explanation->sections.items + locus->first_section;
    int64_t saved = 0;
    for (size_t i = 0, next = 0;
         i < locus->section_count && (i == 0 || sections[i].span.from < span.to); i++) {
        const struct price *price = &prices_of(all->window.model, candidate)[sections[i].level];
        bool is_last = i + 1 == locus->section_count;
        struct span part = {i ? sections[i].span.from : span.from,
                            is_last ? span.to : LESSER(sections[i].span.to, span.to)};
        int64_t edits = traceback ? take_edits(traceback, &next, span.from, part.to + is_last)
                                  : edits_in(all, candidate, part);
        saved += bits_in(all, candidate, part) -
                 span_length(part) * (price->letter + candidate->letter_bits) -
                 edits * price->edit -
                 (sections[i].is_carried ? 0 : price->section + (i ? TUNING.change_bits * BIT : 0));
    }
    return saved;
}

/* Somewhere in a long array the errors come so thick that it would pay to stop and start again. So
 * the last locus joins the one before if they have one motif, and little is lost by that. */
static void join_last_loci(struct explanation *explanation, const struct candidates *all,
                           size_t first_locus)
{
    if (explanation->loci.count < first_locus + 2)
        return;
    struct locus *right = &explanation->loci.items[explanation->loci.count - 1], *left = right - 1;
    const struct candidate *candidate = &all->list.items[left->candidate];
    if (left->candidate != right->candidate || candidate->kind == TRACT)
        return;
    struct section *before = &explanation->sections.items[right->first_section - 1],
                   *after = before + 1;
    struct span gap = {left->span.to, right->span.from};
    const struct price *price = &all->window.model->levels[GREATER(before->level, after->level)];
    int64_t lost = span_length(gap) * (price->letter + candidate->letter_bits) +
                   edits_in(all, candidate, gap) * price->edit - bits_in(all, candidate, gap);
    bool is_carried = explanation->sections.items[left->first_section].is_carried;
    if (lost * TUNING.join_share > left->saved + is_carried * TUNING.window * BIT + right->saved)
        return;
    if (before->level >= after->level)
        before->span.to = gap.to;
    else
        after->span.from = gap.from;
    if (before->level == after->level) {
        before->span.to = after->span.to;
        memmove(after, after + 1, --right->section_count * sizeof *after);
        explanation->sections.count--;
    }
    left->span.to = right->span.to;
    left->section_count += right->section_count;
    left->saved += right->saved - lost;
    explanation->loci.count--;
}

/* Parses the candidates of `order` from `first` on, and adds the loci. */
static void parse_group(struct explanation *explanation, struct candidates *all, size_t first,
                        struct span span, const struct carry *carry, bool takes_all)
{
    size_t count = explanation->order.count - first, first_locus = explanation->loci.count;
    uint64_t *keys = explanation->order.items + first;
    if (!has_room(all, ARRAY_RESERVE(&explanation->members, count)))
        return;
    SORT(uint64_t, keys, count, compare_keys);
    explanation->members.count = 0;
    for (size_t i = 0; i < count; i++)
        if (takes_all || may_enter(&all->list.items[(uint32_t)keys[i]]))
            explanation->members.items[explanation->members.count++] = (uint32_t)keys[i];
    struct parse *parse = &explanation->parse;
    if (!has_room(all, abelrun_parse(parse, all, explanation->members.items,
                                     explanation->members.count, span, carry)))
        return;
    for (size_t i = 0; i < parse->sections.count; i++) {
        const struct section *section = &parse->sections.items[i];
        struct locus locus = {section->candidate, section->span, explanation->sections.count};
        if (!has_room(all, ARRAY_PUSH(&explanation->sections, *section) &&
                               (!section->starts_locus || ARRAY_PUSH(&explanation->loci, locus))))
            return;
        struct locus *last = &explanation->loci.items[explanation->loci.count - 1];
        last->span.to = section->span.to;
        last->section_count++;
        if (i + 1 == parse->sections.count || section[1].starts_locus) {
            last->saved = abelrun_sections_saving(explanation, all, last, last->span, NULL);
            join_last_loci(explanation, all, first_locus);
        }
    }
}

static bool beats_letter_pairs(const struct candidates *all, const struct locus *locus)
{
    const struct candidate *candidate = &all->list.items[locus->candidate];
    int64_t by_pairs =
        bits_in(all, candidate, locus->span) - abelrun_pairs_cost(&all->window, locus->span);
    return locus->saved - candidate->fixed_bits - by_pairs >= TUNING.locus_bits * BIT;
}

static struct anchor middle_of_longest_match(const struct candidates *all,
                                             const struct candidate *candidate, struct span span)
{
    const struct points points = points_from(all, candidate, span.from);
    struct span longest = {0, 0};
    for (ptrdiff_t from = 0, at = 1; at <= span_length(span); at++) {
        if (points.edits[at] != points.edits[from] ||
            points.diagonals[at] != points.diagonals[from])
            from = at;
        else if (at - from > span_length(longest))
            longest = (struct span){from, at};
    }
    return (struct anchor){span.from + (longest.from + longest.to) / 2,
                           points.diagonals[longest.from]};
}

/* True if the group must be parsed again. */
static bool review(struct explanation *explanation, struct candidates *all,
                   const struct locus *locus, struct span group)
{
    struct candidate *candidate = &all->list.items[locus->candidate];
    if (explanation->sections.items[locus->first_section].is_carried)
        return false;
    if (candidate->kind == SHUFFLED && !candidate->is_carried) {
        candidate->verdict =
            beats_letter_pairs(all, locus) ? ABELRUN_VERDICT_NONE : ABELRUN_VERDICT_LETTER_PAIRS;
        return candidate->verdict != ABELRUN_VERDICT_NONE;
    }
    if (candidate->kind != TANDEM ||
        span_holds(locus->span, (struct span){candidate->anchor, candidate->anchor}))
        return false;
    struct candidate like = *candidate;
    like.is_realigned = true;
    like.is_carried = false;
    struct anchor anchor = middle_of_longest_match(all, candidate, locus->span);
    struct span limits = span_shared(span_shared(span_widened(locus->span, 4 * BAND), group),
                                     abelrun_window_room(&all->window, anchor.position));
    const struct candidate *added =
        abelrun_realign(all, like, columns_of(all, candidate), anchor, limits, false);
    return added && enlist(explanation, all, added);
}

/* The group is the candidates of `order` from `first` on. */
static void explain_group(struct explanation *explanation, struct candidates *all, size_t first,
                          struct span span, const struct carry *carry)
{
    size_t first_locus = explanation->loci.count, first_section = explanation->sections.count;
    bool is_in_doubt = true;
    for (int round = 1; is_in_doubt && !all->is_out_of_memory; round++) {
        explanation->loci.count = first_locus;
        explanation->sections.count = first_section;
        parse_group(explanation, all, first, span, carry, false);
        is_in_doubt = false;
        for (size_t i = first_locus; i < explanation->loci.count; i++) {
            const struct locus *locus = &explanation->loci.items[i];
            if (round == 1 || all->list.items[locus->candidate].kind == SHUFFLED)
                is_in_doubt |= review(explanation, all, locus, span);
        }
        /* So that the parses are few, the last goes without any shuffled candidate. */
        for (size_t i = first;
             is_in_doubt && round + 1 == MOST_PARSES && i < explanation->order.count; i++) {
            struct candidate *candidate = &all->list.items[(uint32_t)explanation->order.items[i]];
            if (candidate->kind == SHUFFLED && !candidate->verdict && !candidate->is_carried)
                candidate->verdict = ABELRUN_VERDICT_LETTER_PAIRS;
        }
        is_in_doubt &= round < MOST_PARSES;
    }
    explanation->order.count = first;
}

void abelrun_explain(struct explanation *explanation, struct candidates *all,
                     const struct carry *carry)
{
    explanation->loci.count = explanation->sections.count = explanation->order.count = 0;
    for (size_t i = 0; i < all->list.count; i++)
        if (may_enter(&all->list.items[i]) && !enlist(explanation, all, &all->list.items[i]))
            return;
    size_t count = explanation->order.count;
    SORT(uint64_t, explanation->order.items, count, compare_keys);
    for (size_t next = 0; next < count && !all->is_out_of_memory;) {
        struct span group = all->list.items[(uint32_t)explanation->order.items[next]].span;
        for (; next < count; next++) {
            const struct candidate *member =
                &all->list.items[(uint32_t)explanation->order.items[next]];
            if (member->span.from > group.to || !enlist(explanation, all, member))
                break;
            group.to = GREATER(group.to, member->span.to);
        }
        if (explanation->order.count == count + 1 &&
            all->list.items[(uint32_t)explanation->order.items[count]].is_faint)
            explanation->order.count = count;
        else
            explain_group(explanation, all, count, group, group.from == 0 ? carry : NULL);
    }
}

void abelrun_explain_inside(struct explanation *explanation, struct candidates *all,
                            struct span span, uint32_t period)
{
    explanation->order.count = 0;
    for (ptrdiff_t bin = span.from / BIN_LETTERS; bin <= span.to / BIN_LETTERS; bin++)
        FOR_EACH_CANDIDATE_NEAR (each, all, bin * BIN_LETTERS)
            if (GREATER(each->span.from, span.from) / BIN_LETTERS == bin && may_enter(each) &&
                (each->kind == TRACT ||
                 (each->kind == TANDEM && is_much_shorter(each->period, period))))
                enlist(explanation, all, each);
    if (explanation->order.count)
        explain_group(explanation, all, 0, span, NULL);
}

void abelrun_explain_alone(struct explanation *explanation, struct candidates *all,
                           uint32_t candidate)
{
    explanation->order.count = 0;
    if (enlist(explanation, all, &all->list.items[candidate]))
        parse_group(explanation, all, 0, all->list.items[candidate].span, NULL, true);
}

void abelrun_explanation_free(struct explanation *explanation)
{
    abelrun_parse_free(&explanation->parse);
    free(explanation->loci.items);
    free(explanation->sections.items);
    free(explanation->order.items);
    free(explanation->members.items);
}
