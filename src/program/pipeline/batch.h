/* The whole input is one stream of letters, with a separator after each record, so that a million
 * short reads are searched like one chromosome. A batch is a piece of that stream.
 *
 * Whether a stretch is a run depends only on it and the letter on each side. So a fresh searcher,
 * on any thread, is right about every run that starts after its batch's first letter, and only
 * the runs that start earlier need the searcher that came before. */
#ifndef ABELRUN_BATCH_H
#define ABELRUN_BATCH_H

#include "library/common/redundancy.h"
#include "program/support/request.h"

#define SEPARATOR '\n'

typedef ARRAY(abelrun_run) run_array;

/* A search whose runs, some of them redundant, go to a list in the stream's coordinates. */
struct searcher {
    abelrun_search *search;
    uint64_t origin;   /* the stream position of the search's first letter */
    uint64_t earliest; /* runs that start before this are another searcher's */
    run_array *runs;
    bool thins;
    struct rival champion;
};

struct batch {
    const struct request *request;
    uint64_t start;
    ARRAY(uint8_t) letters;
    bool begins_record;
    size_t first_end, last_end; /* just past its first and last separators; 0 if it has none */

    struct searcher *searcher; /* made when first needed */
    run_array runs;
    size_t first_run; /* those before it are void */
    abelrun_status status;
};

/* Searches the batch with its own searcher, as if nothing came before. Safe on any thread. */
void batch_search_alone(struct batch *batch);

/* Searches it with `*current`, which has read the stream up to it; NULL will do at the start. */
void batch_search_after(struct batch *batch, struct searcher **current);

/* After batch_search_alone(): lets `*current` read on until the batch's searcher can take over, and
 * then swaps the two. The stream's runs are those put in `earlier`, then the batch's. If a run
 * outlasts the batch, `*current` reads all of it and stays. */
void batch_join(struct batch *batch, struct searcher **current, run_array *earlier);

/* Every run that starts before this stream position has been reported. */
uint64_t searcher_settled(const struct searcher *searcher);
void searcher_free(struct searcher *searcher);
void batch_free(struct batch *batch);

#endif
