/* What a row of a catalogue says, in each layout that its makers publish. */
#ifndef ABELRUN_CATALOGUE_ROW_H
#define ABELRUN_CATALOGUE_ROW_H

#include "program/input/bed_file.h"
#include "program/input/table_row.h"

/* Part of a cell. */
struct word {
    const char *text;
    size_t length;
};

enum layout {
    LAYOUT_PLAIN,  /* BED, whose column 4 may hold motifs, a name or nothing */
    LAYOUT_MOTIFS, /* a heading, a key or a kind says where the motifs are */
    LAYOUT_PERIOD  /* HipSTR's and GangSTR's, which count from 1 and may lack the motif */
};

struct catalogue_row {
    enum layout layout;
    const char *kind;               /* of a result of abelrun, or else empty */
    struct word motifs[MOST_CELLS]; /* each may be a list, and none is checked yet */
    size_t motif_count;
    struct word structure, id; /* these may be empty */
};

/* A column of numbers could be a name and a score. So only a file's first row can show that it has
 * HipSTR's layout, and `first` is then what that row had; for the first row itself it is NULL. */
void read_catalogue_row(const struct bed_row *row, const enum layout *first,
                        struct catalogue_row *found);

#endif
