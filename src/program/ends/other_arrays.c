#include "program/ends/other_arrays.h"

#include "program/ends/telomeres.h"

/* Letters. Shorter microsatellites lie near most ends by chance. */
#define SHORTEST_ARRAY 50
/* Letters, beyond two copies of the longest unit. An array that resumes does so within these. */
#define LEAST_LOOK_AHEAD 200

static int take_locus(const abelrun_run *locus, void *context)
{
    struct other_search *search = context;
    struct other_array *found = &search->found;
    const bool is_array = locus->motif && locus->end - locus->start >= SHORTEST_ARRAY &&
                          locus->copies >= FEWEST_COPIES;
    search->has_any |= is_array;
    if (found->motif.count || locus->start > search->reach)
        return 0;
    found->may_go_on |= locus->end + search->look_ahead > search->text.count;
    if (!is_array)
        return 0;
    if (!ARRAY_RESERVE(&found->motif, locus->period + 1))
        return 1;
    found->place = (struct interval){locus->start, locus->end};
    memcpy(found->motif.items, locus->motif, found->motif.count = locus->period + 1);
    return 0;
}

bool other_search_init(struct other_search *search, const struct request *request,
                       const struct alphabet *alphabet)
{
    search->alphabet = alphabet;
    search->look_ahead = 2 * (size_t)request_longest_period(request) + LEAST_LOOK_AHEAD;
    return request->search->create(&search->loci, request, take_locus, search) == ABELRUN_OK;
}

bool find_other_array(struct other_search *search, const uint8_t *letters, size_t count,
                      size_t reach)
{
    search->found.motif.count = 0;
    search->found.may_go_on = search->has_any = false;
    if (count < SHORTEST_ARRAY)
        return true;
    if (!ARRAY_RESERVE(&search->text, count))
        return false;
    char *text = search->text.items;
    spell_sets(search->alphabet, letters, count, text);
    search->text.count = count;
    search->reach = reach;
    const abelrun_status fed = abelrun_search_feed(search->loci, text, count);
    return abelrun_search_finish(search->loci) == ABELRUN_OK && fed == ABELRUN_OK;
}

void other_search_release(struct other_search *search)
{
    abelrun_search_free(search->loci);
    free(search->text.items);
    free(search->found.motif.items);
}
