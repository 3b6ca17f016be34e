/* A result in the making. Its columns follow from the steps that it is given, which may take
 * several windows. */
#ifndef ABELRUN_LOCI_LINE_H
#define ABELRUN_LOCI_LINE_H

#include "library/loci/describe/walk.h"
#include "library/loci/model/locus.h"

struct line {
    const struct model *model;
    bool keeps_alignment, is_out_of_memory;

    uint64_t start;           /* in the record */
    int64_t score, end_price; /* as a locus has them */
    abelrun_kind kind;
    abelrun_verdict verdict;
    const struct given_motif *given; /* or NULL */
    ARRAY(uint8_t) motif;            /* as it is printed */
    uint32_t phase, given_phase;     /* the candidate's columns at which those two start */
    uint32_t first_column;

    struct walk walk;
    struct edit_counts edits;
    uint64_t head, last_boundary; /* offsets of the first and the last start of a copy */
    uint64_t next_copy;           /* the column of the next start */
    ARRAY(abelrun_step) steps;
    ARRAY(char) letters;
};

/* Begins with no letters, but with the motif and the first column of this alignment. It will have
 * so many letters and columns. */
void abelrun_line_begin(struct line *line, const struct candidate *candidate, uint64_t start,
                        uint64_t letters, uint64_t columns);

/* Adds so many matches. */
void abelrun_line_match(struct line *line, uint64_t count, uint8_t level);
/* Moves so many columns on, by the shorter way round the motif. */
void abelrun_line_skip(struct line *line, uint32_t columns, uint8_t level);
/* Adds the whole alignment of a locus. */
void abelrun_line_extend(struct line *line, const struct locus *locus);

/* All but its vector, motif and alignment. */
abelrun_run abelrun_line_run(const struct line *line);
/* It lasts until the line changes. False if out of memory, now or since the line began. */
bool abelrun_line_alignment(struct line *line, abelrun_alignment *alignment);

void abelrun_line_free(struct line *line);

#endif
