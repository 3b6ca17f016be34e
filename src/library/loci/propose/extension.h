/* X-drop extension: aligns a motif outwards from an anchor, for as long as that may still pay. */
#ifndef ABELRUN_LOCI_EXTENSION_H
#define ABELRUN_LOCI_EXTENSION_H

#include "library/loci/explain/aligner.h"
#include "library/loci/propose/competitors.h"

/* What to extend. */
struct extension {
    const struct strand *strand;
    struct motif motif;
    struct anchor anchor;
    struct span limits;
    struct price price;
    const struct competitor *competitor; /* or NULL; where that does much better, this stops */
    int64_t earned, earned_edits;        /* in an earlier window */
    bool is_given;
    int64_t
        most_drop; /* or 0. With one, the caller bridges long indels, and the aligner never jumps */
};

/* How far an extension went. Its path is worked out only if it is asked for. */
struct extent {
    struct span exact, best, explored;
    struct span leading; /* the part of `best` where it does at least as well as the competitor */
    int64_t background, edits; /* of `best`; the first is an estimate */
    int64_t leading_edits;
    ptrdiff_t columns;
    bool is_cut; /* by a limit */
};

struct extender {
    struct aligner sides[2]; /* rightwards, and leftwards on the other strand */
    uint64_t steps;          /* letters aligned */
};

void abelrun_extend(struct extender *extender, const struct extension *extension,
                    struct extent *extent);

/* The path of the last extension, over a span that holds its exact part. It lasts until the next.
 * False if out of memory. */
bool abelrun_trace(struct extender *extender, struct span span, struct alignment *alignment);

void abelrun_extender_free(struct extender *extender);

#endif
