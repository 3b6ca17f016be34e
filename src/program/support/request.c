#include "program/support/request.h"

uint32_t request_longest_period(const struct request *request)
{
    uint64_t longest = 0;
    for (size_t i = 0; i < request->vectors.count; i++)
        longest = GREATER(longest, abelrun_vector_period(&request->vectors.items[i]));
    for (size_t i = 0; i < request->periods.count; i++)
        longest = GREATER(longest, request->periods.items[i].last);
    return (uint32_t)longest;
}

abelrun_status request_search(const struct request *request, const abelrun_options *options,
                              abelrun_search **search, abelrun_callback callback, void *context)
{
    if (request->vectors.count)
        return abelrun_search_new_vectors(search, request->vectors.items, request->vectors.count,
                                          options, callback, context);
    if (request->all_periods)
        return abelrun_search_new_all_periods(search, options, callback, context);
    return abelrun_search_new_periods(search, request->periods.items, request->periods.count,
                                      options, callback, context);
}
