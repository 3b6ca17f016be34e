/* BED, or a table as R, pandas or a spreadsheet saves it. The file may be compressed. */
#ifndef ABELRUN_BED_FILE_H
#define ABELRUN_BED_FILE_H

#include "program/input/lexer.h"
#include "program/support/interval.h"

struct cells {
    char *const *items;
    size_t count;
};

/* A cell that the row lacks is empty. */
static inline const char *cell_at(struct cells cells, size_t index)
{
    return index < cells.count ? cells.items[index] : "";
}

/* Its texts last until the next row. */
struct bed_row {
    struct lexer *lexer; /* for errors */
    const char *name;
    struct interval interval;
    struct cells heading, cells; /* these two line up; a file may have no heading */
    struct cells later;          /* the cells from BED's column 4 on */
    bool is_cut;                 /* the line is too long, so its last cells are lost */
};

bool read_bed_file(const char *path, void (*take)(const struct bed_row *, void *context),
                   void *context, struct diagnostics *diagnostics);

#endif
