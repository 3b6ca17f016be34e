/* What the user asked to have searched, and for what. */
#ifndef ABELRUN_REQUEST_H
#define ABELRUN_REQUEST_H

#include "abelrun.h"
#include "library/common/array.h"

typedef ARRAY(const char *) string_list;
typedef ARRAY(abelrun_period_range) period_list;

struct request {
    const char *command;
    string_list files, regions, region_files;

    /* Either vectors, or periods, or all periods. */
    ARRAY(abelrun_vector) vectors;
    period_list periods;
    bool all_periods;
    bool both_strands; /* the complements are among the vectors */

    const char *alphabet; /* "dna", "protein" or "letters" */
    abelrun_options options;
};

static inline bool request_has_regions(const struct request *request)
{
    return request->regions.count + request->region_files.count > 0;
}

/* Is the redundancy rule in force? */
static inline bool request_thins(const struct request *request)
{
    return request->vectors.count == 0 && !request->options.keep_redundant;
}

/* 0 for all periods. */
uint32_t request_longest_period(const struct request *request);
abelrun_status request_search(const struct request *request, const abelrun_options *options,
                              abelrun_search **search, abelrun_callback callback, void *context);

#endif
