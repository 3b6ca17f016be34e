/* What the search for given vectors needs of the search by period. */
#ifndef ABELRUN_SCANNER_H
#define ABELRUN_SCANNER_H

#include "library/common/settings.h"

/* All runs of these vectors, which fit the alphabet, at a cost for each period and not each vector.
 */
abelrun_status abelrun_search_new_sieve(abelrun_search **search, const abelrun_vector *vectors,
                                        size_t count, const abelrun_options *options,
                                        struct receiver receiver);

#endif
