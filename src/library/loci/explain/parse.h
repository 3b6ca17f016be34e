/* The parse: the division of a stretch, among the background and some candidates, that saves most.
 */
#ifndef ABELRUN_LOCI_PARSE_H
#define ABELRUN_LOCI_PARSE_H

#include "library/loci/model/background.h"
#include "library/loci/model/locus.h"

struct parsed_section {
    struct section section;
    ptrdiff_t end;
    uint32_t candidate;
    bool starts_locus;
};

struct parse {
    ARRAY(struct parsed_section) sections; /* from left to right */

    /* Room to work in. */
    ARRAY(struct track) tracks;
    ARRAY(struct start) starts;
    ARRAY(struct end) ends;
};

/* The candidates lie on one strand, in the order of their starts, and `prices` covers them. Those
 * with a verdict are left out. False if out of memory. */
bool abelrun_parse(struct parse *parse, const struct candidate *candidates, size_t count,
                   const struct price_sums *prices);
void abelrun_parse_free(struct parse *parse);

#endif
