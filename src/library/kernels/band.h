/* What the kernel for alignments works on. loci/aligner.c explains it. */
#ifndef ABELRUN_BAND_H
#define ABELRUN_BAND_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Letters are held as the sets of `struct alphabet`. */
#define OUTSIDE 0
#define STRONG 0x06 /* C or G */
#define BASE_SETS 9 /* the set of a base is under this */

/* A row of the table of edit distances, on this many neighbouring diagonals. A cell holds BAND_TOP,
 * plus the letters of its block so far, less its edits. So only a match or a deletion changes it,
 * it fits a signed byte, and the zeros that a shift brings in are out of reach. */
#define BAND 16
#define BAND_CENTRE 8
#define BAND_TOP 100
typedef uint8_t band_row __attribute__((vector_size(BAND)));

/* The band stays put while its best cell is this near to the centre, so noise does not move it. */
#define BAND_PLAY 2

/* An alignment on its way. */
struct banded {
    const uint8_t *letters; /* by position, as are the next two */
    /* For the best cell of each row. Of equal cells it is the nearest to the centre, and then the
     * lower. Edits count down on the way backwards. */
    int32_t *edits, *diagonals;
    ptrdiff_t direction, at; /* 1 or -1, and the position between two letters that it has reached */

    band_row band;
    int32_t top_edits, diagonal; /* of a cell with BAND_TOP, and of the centre */
    bool is_dna;                 /* then each letter is one base, or OUTSIDE */
};

/* A weak or a strong letter gains so much. Each position pays `letter`, and each edit `edit`. */
struct block_prices {
    int16_t weak, strong, letter, edit;
};

/* What some letters gain in all, and the most that their first few do, and how few. */
struct gains {
    int32_t total;
    int16_t peak, peak_letters;
};

#endif
