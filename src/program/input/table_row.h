/* One line of a table, split into cells. */
#ifndef ABELRUN_TABLE_ROW_H
#define ABELRUN_TABLE_ROW_H

#include "program/input/lexer.h"

#define MOST_CELLS 32
#define LONGEST_ROW (MAX_NAME_LENGTH + 4096)

/* Cells past the most, or past the longest row, are left out. */
struct table_row {
    char line[LONGEST_ROW + 1], text[LONGEST_ROW + 1];
    size_t count;
    char *cells[MOST_CELLS]; /* without their quotes and outer blanks */
};

/* Takes the next line. */
void table_row_read(struct table_row *row, struct lexer *lexer);
/* A space stands for any row of blanks. */
void table_row_split(struct table_row *row, char separator);

#endif
