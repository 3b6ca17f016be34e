/* One read as a whole: its letters, and the paths that place them on the reference. A path is one
 * of its alignments, or what the search finds in a clip. measure and --aligned both ask a chain
 * where a read's flanks are. */
#ifndef ABELRUN_CHAIN_H
#define ABELRUN_CHAIN_H

#include "program/reads/clip_search.h"

/* The letters that show a flank. */
#define FLANK 20
/* So many unique letters are the genome's, even if nothing places them. An adapter and a barcode
 * have fewer. */
#define LONG_FLANK 200

typedef const struct mapped_read *read_pointer;

/* Starts zeroed but for the options of its `unique`. */
struct chain {
    struct unique_finder unique;
    const struct aligned *source;
    ARRAY(read_pointer) records;
    struct read_letters letters;        /* N where hard clips hide them */
    ARRAY(struct read_map) paths;       /* those of the records first, in their order */
    bool is_out_of_memory, lacks_bases; /* the second if the reference could not be read */

    /* The bases that were fetched last, which the next read will want too. */
    const struct reference_sequence *fetched_sequence;
    struct read_letters fetched;

    ARRAY(char) joined_letters;
    ARRAY(struct read_map) found; /* they own the stretches of the other paths */
    struct clip_searcher searcher;
};

/* Orders alignments so that those of one read are side by side. */
int compare_reads(const struct alignment *one, const struct alignment *other);
/* How many of these records, which are in that order, are of the first one's read. Records of one
 * name are different reads unless one is supplementary. */
size_t count_records(const read_pointer *records, size_t count);

/* Takes those of a read's records that are on one strand. False if there are none. */
bool chain_set(struct chain *chain, const struct aligned *source, const read_pointer *records,
               size_t count, bool is_reverse);
void chain_release(struct chain *chain);

static inline bool chain_has_failed(const struct chain *chain)
{
    return chain->is_out_of_memory || chain->lacks_bases || chain->unique.is_out_of_memory;
}

/* Tells of the failure. Only the main thread may. */
void chain_report(const struct chain *chain, struct diagnostics *diagnostics);

/* Is one of these letters stored by no record? Is one stored by some record? */
bool chain_hides(const struct chain *chain, struct interval letters);
bool chain_stores_any(const struct chain *chain, struct interval letters);

/* The bases of an interval of the --reference, as far as it has them; or none. They last until the
 * next call. */
struct read_letters chain_bases(struct chain *chain, struct interval place);

/* Adds a path for each soft clip that matches the reference, up to CLIP_REACH from its alignment.
 * It looks from the start of the gap, which holds the repeat, to as far past that as a flank could
 * lie. Empty ones set no such limits. */
void chain_search_clips(struct chain *chain, struct interval repeat, struct interval gap);

#endif
