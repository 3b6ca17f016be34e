/* One result on the screen, and the rows that all kinds of result are made of. */
#ifndef ABELRUN_VIEW_H
#define ABELRUN_VIEW_H

#include "library/common/settings.h"
#include "program/output/writer.h"

#define ROW_LETTERS ((size_t)100)
/* When shortening. */
#define MOST_ROWS 3 /* of a block */
#define LAST_BLOCKS 3
#define FIRST_BLOCKS_OF_LOCUS 20

struct view {
    struct writer *writer;
    const struct settings *settings;
    bool in_colour;
    bool in_full; /* shorten nothing */

    abelrun_inspector *inspector;
    const abelrun_run *run;
    const uint8_t *letters; /* from its start */
};

/* The label, and the position of the letter at this offset, or blanks for NO_POSITION. */
#define NO_POSITION UINT64_MAX
void begin_row(const struct view *view, const char *label, uint64_t offset);
void write_letters(const struct view *view, const uint8_t *letters, size_t count);
/* Whole rows of the result's own letters. The remark follows the last. */
void write_part(const struct view *view, const char *label, uint64_t offset, size_t count,
                const char *remark);
void write_omission(const struct view *view, uint64_t count, const char *noun);

/* Of the result at hand; NULL if out of memory. */
const abelrun_details *details_of(const struct view *view);

/* Each ends the heading's line, and writes the rows. False if out of memory. */
bool show_run(const struct view *view);
bool show_tandem(const struct view *view);
bool show_shuffled(const struct view *view);
bool show_reversal(const struct view *view);

/* The rows of a result with a motif. `letters` are those that its alignment takes. */
bool write_copies(const struct view *view, const uint8_t *letters);

#endif
