#include "program/support/request.h"

#include <stdio.h>

#include "library/common/defaults.h"

static abelrun_status new_find(abelrun_search **search, const struct request *request,
                               abelrun_callback callback, void *context)
{
    return abelrun_search_new_vectors(search, request->vectors.items, request->vectors.count,
                                      &request->options, callback, context);
}

static abelrun_status new_scan(abelrun_search **search, const struct request *request,
                               abelrun_callback callback, void *context)
{
    return abelrun_search_new_periods(search, request->periods.items, request->periods.count,
                                      &request->options, callback, context);
}

static abelrun_status new_full_scan(abelrun_search **search, const struct request *request,
                                    abelrun_callback callback, void *context)
{
    return abelrun_search_new_all_periods(search, &request->options, callback, context);
}

static abelrun_status new_loci(abelrun_search **search, const struct request *request,
                               abelrun_callback callback, void *context)
{
    return abelrun_search_new_loci(search, request->periods.items, request->periods.count,
                                   &request->options, callback, context);
}

static abelrun_status new_exact(abelrun_search **search, const struct request *request,
                                abelrun_callback callback, void *context)
{
    return abelrun_search_new_exact_repeats(search, request->periods.items, request->periods.count,
                                            &request->options, callback, context);
}

static abelrun_status new_reversals(abelrun_search **search, const struct request *request,
                                    abelrun_callback callback, void *context)
{
    return abelrun_search_new_reversals(search, request->periods.items, request->periods.count,
                                        &request->options, callback, context);
}

static abelrun_status new_exact_reversals(abelrun_search **search, const struct request *request,
                                          abelrun_callback callback, void *context)
{
    return abelrun_search_new_exact_reversals(search, request->periods.items,
                                              request->periods.count, &request->options, callback,
                                              context);
}

const struct search_kind search_kinds[] = {
    [BY_VECTORS] = {new_find, .joins_records = true},
    [BY_PERIODS] = {new_scan, .joins_records = true, .min_score = SCAN_MIN_SCORE,
                    .periods = {1, SCAN_LONGEST_PERIOD}},
    [BY_ALL_PERIODS] = {new_full_scan, .needs_whole_records = true, .min_score = SCAN_MIN_SCORE},
    [FOR_LOCI] = {new_loci, .first_kind = ABELRUN_KIND_TANDEM, .min_score = LOCI_MIN_SCORE,
                  .periods = {1, LOCI_LONGEST_PERIOD}},
    [FOR_EXACT_REPEATS] = {new_exact, .first_kind = ABELRUN_KIND_TANDEM,
                           .periods = {1, LOCI_LONGEST_PERIOD}, .copies_by_period = EXACT_COPIES},
    [FOR_REVERSALS] = {new_reversals, .first_kind = ABELRUN_KIND_MIRROR,
                       .min_score = REVERSALS_MIN_SCORE,
                       .periods = {REVERSALS_SHORTEST_UNIT, REVERSALS_LONGEST_UNIT}},
    [FOR_EXACT_REVERSALS] = {new_exact_reversals, .first_kind = ABELRUN_KIND_MIRROR,
                             .periods = {EXACT_SHORTEST_ARM, REVERSALS_LONGEST_UNIT}},
};

const abelrun_kind *kinds_of_search(const struct search_kind *search)
{
    static const abelrun_kind kinds[][5] = {
        [ABELRUN_KIND_RUN] = {ABELRUN_KIND_EXACT, ABELRUN_KIND_TANDEM, ABELRUN_KIND_COMPOSITION,
                              ABELRUN_KIND_SHUFFLED},
        [ABELRUN_KIND_TANDEM] = {ABELRUN_KIND_TANDEM, ABELRUN_KIND_SHUFFLED},
        [ABELRUN_KIND_MIRROR] = {ABELRUN_KIND_MIRROR, ABELRUN_KIND_INVERTED}};
    return kinds[search->first_kind];
}

struct short_text kinds_text(const struct search_kind *search, unsigned kinds, const char *joint,
                             const char *last_joint)
{
    struct short_text list = {""};
    char *at = list.text;
    for (const abelrun_kind *kind = kinds_of_search(search); *kind; kind++) {
        if (!has_kind(kinds, *kind))
            continue;
        kinds &= ~(1U << *kind);
        at += sprintf(at, "%s%s",
                      at == list.text                   ? ""
                      : kinds & search_kind_set(search) ? joint
                                                        : last_joint,
                      kind_name(*kind));
    }
    return list;
}

bool library_add(struct motif_library *library, uint32_t record, const char *motif)
{
    return (motif = arena_text(&library->texts, motif)) && ARRAY_PUSH(&library->motifs, motif) &&
           ARRAY_PUSH(&library->records, record);
}

uint32_t request_longest_motif(const struct request *request)
{
    size_t longest = 0;
    for (size_t i = 0; i < request->options.motif_count; i++)
        longest = GREATER(longest, strlen(request->options.motifs[i]));
    return (uint32_t)longest;
}

uint32_t request_longest_period(const struct request *request)
{
    uint64_t longest = 0;
    for (size_t i = 0; i < request->vectors.count; i++)
        longest = GREATER(longest, abelrun_vector_period(&request->vectors.items[i]));
    for (size_t i = 0; i < request->periods.count; i++)
        longest = GREATER(longest, request->periods.items[i].last);
    return (uint32_t)longest;
}

/* A repeat may need some dozen copies to show itself, and a reversal its arms, its spacer and some
 * islands. */
uint64_t request_margin(const struct request *request)
{
    uint64_t longest = request_longest_period(request);
    longest = request->options.run_kinds ? GREATER(longest, LOCI_LONGEST_PERIOD) : longest;
    return request_is_for_reversals(request)
               ? longest + 4 * (uint64_t)request->options.max_spacer + 32768
               : 24 * longest + 256;
}

bool request_inspector(const struct request *request, abelrun_inspector **inspector)
{
    uint32_t longest = request->needs_higher_order ? request_longest_period(request) : 0;
    return abelrun_inspector_new(inspector, longest, &request->options) == ABELRUN_OK;
}
