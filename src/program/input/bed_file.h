/* BED, or a table as R, pandas or a spreadsheet saves it. The file may be compressed. */
#ifndef ABELRUN_BED_FILE_H
#define ABELRUN_BED_FILE_H

#include "program/input/lexer.h"
#include "program/support/interval.h"

/* Its texts last until the next row. */
struct bed_row {
    struct lexer *lexer; /* for errors */
    const char *name;
    struct interval interval;
    /* Each is NULL if the row lacks it. Without a heading, the motifs are column 4; or in a line of
     * `abelrun loci`, that of its motif. */
    const char *motifs, *kind, *id;
    bool is_cut; /* it is too long, so its last cells are lost */
};

bool read_bed_file(const char *path, void (*take)(const struct bed_row *, void *context),
                   void *context, struct diagnostics *diagnostics);

#endif
