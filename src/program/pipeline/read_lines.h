/* Gives the results of one read their places on the reference. */
#ifndef ABELRUN_READ_LINES_H
#define ABELRUN_READ_LINES_H

#include "program/pipeline/placed_lines.h"
#include "program/reads/chain.h"

/* One alignment, with what the search found in its letters. */
struct searched_record {
    struct mapped_read read;
    run_list results;
    uint64_t number; /* in the file */
};

/* Starts zeroed but for its first fields, and the options of its chain. */
struct line_maker {
    const struct aligned *aligned;
    bool keeps_letters;
    line_list lines;
    struct chain chain;

    bool has_searched_clips;
    ARRAY(struct candidate_line) candidates;
};

/* Adds the lines of a read. Each pointer is to the start of a searched record, whose results the
 * lines take over. False on failure, of which the chain tells. */
bool add_read_lines(struct line_maker *maker, const read_pointer *records, size_t count);
void line_maker_release(struct line_maker *maker);

#endif
