/* What the kernel for alignments works on. loci/explain/aligner.c explains it. */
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
struct band {
    band_row row;
    int32_t top_edits, diagonal; /* of a cell with BAND_TOP, and of the centre */
    bool is_dna;                 /* then each letter is one base, or OUTSIDE */
};

/* What BAND letters add to the table. */
struct band_block {
    band_row rows[BAND];
    int32_t top_edits, diagonal; /* the band's, before them */
    /* The best cell of each row: its edits over those, and its distance from the centre. Of equal
     * cells it is the nearest to the centre, and then the lower. */
    uint8_t edits[BAND];
    int8_t offsets[BAND];
};

/* What a letter of a set costs, and what any other of the alphabet does. */
struct estimate {
    int16_t set, of_set, of_others;
};

/* A letter gains that much. Each position pays `letter`, and each edit `edit`. */
struct block_prices {
    struct estimate gains;
    int16_t letter, edit;
};

/* What some letters gain in all, and the most that their first few do, and how few. */
struct gains {
    int32_t total;
    int16_t peak, peak_letters;
};

#endif
