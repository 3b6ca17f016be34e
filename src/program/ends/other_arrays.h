/* The search for the array at an end that has no telomere, which is a locus of any motif. */
#ifndef ABELRUN_OTHER_ARRAYS_H
#define ABELRUN_OTHER_ARRAYS_H

#include "library/common/settings.h"
#include "program/support/interval.h"
#include "program/support/request.h"

struct other_array {
    struct interval place;
    ARRAY(char) motif; /* with a NUL, or empty if there is no array */
    bool may_go_on;    /* later letters could change the answer */
};

/* Starts zeroed, and must stay where it is. */
struct other_search {
    abelrun_search *loci;
    const struct alphabet *alphabet;
    size_t look_ahead; /* the letters that show an array to have begun, or ended */
    ARRAY(char) text;
    size_t reach;
    struct other_array found;
    bool has_any; /* array, within the reach or past it */
};

/* Both are false if out of memory. */
bool other_search_init(struct other_search *search, const struct request *request,
                       const struct alphabet *alphabet);
/* Sets `found` to the outermost array that starts within `reach`. The letters are sets. */
bool find_other_array(struct other_search *search, const uint8_t *letters, size_t count,
                      size_t reach);
void other_search_release(struct other_search *search);

#endif
