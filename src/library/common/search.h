/* What a kind of search fills in, and what the program needs of a search beyond the public API.
 *
 * A finder turns letters into results that pass the filters, in any order. The search around it
 * sorts them, applies the redundancy rule and keeps the first failure. */
#ifndef ABELRUN_SEARCH_H
#define ABELRUN_SEARCH_H

#include "library/common/settings.h"

#define NO_HANDOVER UINT64_MAX

/* Every finder starts with this, and is otherwise zeroed before `init`. */
struct finder {
    const struct settings *settings;
    struct receiver receiver;
    bool began_midway;  /* so the results before the handover are not wanted */
    uint64_t passed_on; /* the search is done with the results that start before this */

    /* For `init` to set. */
    bool reports_in_order, has_redundancy_rule;
    unsigned shown_kinds; /* if there are any, other kinds are hidden, after the redundancy rule */
    uint32_t longest_period; /* of a finder of runs */

    /* Suppose that the record began before the first letter fed. A result that this finder then
     * gets wrong, or misses, ends by this position or inside one that it reports from position 0.
     * It may be NO_HANDOVER until the finder knows. */
    uint64_t blind_reach;
    uint64_t steps; /* of its costly work, which tests count in place of time */
};

struct finder_type {
    size_t size;
    /* `question` is the constructor's own. The options have every field. */
    abelrun_status (*init)(struct finder *, const void *question, const abelrun_options *);
    /* Takes some of `count` > 0 letters, so that results can be passed on between steps. */
    abelrun_status (*feed)(struct finder *, const char *letters, size_t count, size_t *taken);
    /* Every result that starts before this position has been reported. */
    uint64_t (*settled)(const struct finder *);
    abelrun_status (*finish)(struct finder *);
    void (*reset)(struct finder *);
    /* Frees what it holds, even after a failed `init`. */
    void (*release)(struct finder *);
};

/* One that is ready for its `init`; NULL if out of memory. `free` accepts NULL. */
struct finder *abelrun_finder_new(const struct finder_type *type, const struct settings *settings,
                                  struct receiver receiver);
void abelrun_finder_free(const struct finder_type *type, struct finder *finder);

/* A NULL question is a bad argument. */
ABELRUN_MUST_USE abelrun_status abelrun_search_new(abelrun_search **search,
                                                   const struct finder_type *type,
                                                   const void *question,
                                                   const abelrun_options *options,
                                                   struct receiver receiver);

/* Before the first letter: allows any results, or none, up to the handover. */
void abelrun_search_begin_midway(abelrun_search *search);

/* Where a search that began in the middle of a record can take over: the results that end after
 * this position are those of the whole record, whatever came before the first letter fed.
 * NO_HANDOVER until that is known. Threads and regions rest on this. */
uint64_t abelrun_search_handover(const abelrun_search *search);

uint64_t abelrun_search_steps(const abelrun_search *search);

#endif
