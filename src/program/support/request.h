/* What the user asked to have searched, and for what. */
#ifndef ABELRUN_REQUEST_H
#define ABELRUN_REQUEST_H

#include "library/common/arena.h"
#include "library/common/kinds.h"
#include "library/common/periods.h"
#include "program/support/text.h"

typedef ARRAY(const char *) string_list;

struct shuffling {
    uint64_t window; /* or 0 */
    uint64_t seed;
    bool keeps_pairs;
};

#define LONGEST_MOTIF_NAME 255

/* Of --library. */
struct motif_library {
    const char *path;        /* NULL if there is none */
    string_list names;       /* of the records */
    string_list motifs;      /* the records', and then the units of some */
    ARRAY(uint32_t) records; /* for each motif, the one that names it */
    struct arena texts;
};

/* Adds a copy of a motif. False if out of memory. */
bool library_add(struct motif_library *library, uint32_t record, const char *motif);

/* The record that names a result, which must have a motif_number. */
static inline uint32_t library_record(const struct motif_library *library, const abelrun_run *run)
{
    return library->records.items[run->motif_number - 1];
}

struct request {
    const char *command;
    char *const *arguments; /* from the command on, up to a NULL */
    string_list files, regions, region_files;

    const struct search_kind *search;
    ARRAY(abelrun_vector) vectors;
    string_list motifs; /* as given; for runs, they are also among the vectors */
    struct motif_library library;
    period_list periods;
    bool all_periods;
    abelrun_copies_rule copies_rules[ABELRUN_MAX_COPIES_RULES]; /* the options point here */
    const char *copies_by_period;                               /* their text, or NULL */
    unsigned kinds; /* that --kind selects, with a bit for each; 0 for all */
    struct shuffling shuffle;
    uint64_t control_window; /* or 0 */
    bool needs_details, needs_higher_order;
    bool asks_for_ends;
    bool skips_search; /* no output needs its results */
    uint64_t reach;    /* of an end */
    bool is_aligned;   /* results are placed on the reference */
    bool is_measure;   /* the regions files are catalogues, and nothing is searched for */
    bool is_one_based; /* the catalogues count from 1 */
    bool needs_genotypes, needs_bases; /* of each locus */
    bool skips_motifs_of_reads;        /* no output has them */
    const char *haploid;               /* the names of such sequences, joined by commas; or NULL */
    uint64_t min_mapq;
    unsigned excluded_flags;

    const char *alphabet; /* "dna", "protein" or "letters" */
    abelrun_options options;
};

/* All that the program knows about a search. */
struct search_kind {
    abelrun_status (*create)(abelrun_search **, const struct request *, abelrun_callback,
                             void *context);
    /* No result crosses a byte outside the alphabet, so many records can be fed as one. */
    bool joins_records;
    /* It searches a record only at its end, and cannot hand over inside one. */
    bool needs_whole_records;
    abelrun_kind first_kind; /* it lists this kind and the next, unless this is that of runs */

    /* The defaults. */
    double min_score;
    abelrun_period_range periods;
    const char *copies_by_period; /* or NULL */
};

enum {
    BY_VECTORS,
    BY_PERIODS,
    BY_ALL_PERIODS,
    FOR_LOCI,
    FOR_EXACT_REPEATS,
    FOR_REVERSALS,
    FOR_EXACT_REVERSALS
};

extern const struct search_kind search_kinds[];

static inline bool request_has_regions(const struct request *request)
{
    return request->regions.count + request->region_files.count > 0;
}

/* Does the report plot each read's repeat? */
static inline bool request_plots_reads(const struct request *request)
{
    return request->is_aligned && request_has_regions(request);
}

static inline bool request_is_for_loci(const struct request *request)
{
    return request->search->first_kind == ABELRUN_KIND_TANDEM;
}

static inline bool request_is_for_reversals(const struct request *request)
{
    return request->search->first_kind == ABELRUN_KIND_MIRROR;
}

static inline bool request_is_for_runs(const struct request *request)
{
    return request->search->first_kind == ABELRUN_KIND_RUN;
}

/* The kinds that the results of such a search can have, in the order of the manual, up to a 0. */
const abelrun_kind *kinds_of_search(const struct search_kind *search);

/* The same, with a bit for each. */
static inline unsigned search_kind_set(const struct search_kind *search)
{
    return search->first_kind ? 3U << search->first_kind : ABELRUN_ALL_RUN_KINDS;
}

/* The names of those among `kinds`, as in "exact, tandem or shuffled". */
struct short_text kinds_text(const struct search_kind *search, unsigned kinds, const char *joint,
                             const char *last_joint);

// NOLINTBEGIN(bugprone-macro-parentheses): `kind` is a name to declare.
/* The kinds that it tells apart. */
#define FOR_EACH_KIND(kind, request)                                        \
    for (abelrun_kind kind, place = 0;                                      \
         (!request_is_for_runs(request) || (request)->options.run_kinds) && \
         (kind = kinds_of_search((request)->search)[place]);                \
         place++)
// NOLINTEND(bugprone-macro-parentheses)

static inline bool request_is_exact(const struct request *request)
{
    return request->search == &search_kinds[FOR_EXACT_REPEATS] ||
           request->search == &search_kinds[FOR_EXACT_REVERSALS];
}

/* What to call the results. */
struct noun {
    const char *one, *many, *title;
};

static inline struct noun request_noun(const struct request *request)
{
    return request_is_for_loci(request)        ? (struct noun){"locus", "loci", "Loci"}
           : request_is_for_reversals(request) ? (struct noun){"reversal", "reversals", "Reversals"}
                                               : (struct noun){"run", "runs", "Runs"};
}

/* Of the motifs for loci; 0 if there are none. */
uint32_t request_longest_motif(const struct request *request);
/* 0 for all periods. */
uint32_t request_longest_period(const struct request *request);

/* The letters before a place that a search should start by, to be right from there on. */
uint64_t request_margin(const struct request *request);

/* Makes one for its results. False if out of memory. */
bool request_inspector(const struct request *request, abelrun_inspector **inspector);

#endif
