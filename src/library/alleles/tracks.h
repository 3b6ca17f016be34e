/* Aligns the letters of an allele to its locus's motifs, and to any others that they plainly have.
 */
#ifndef ABELRUN_ALLELES_TRACKS_H
#define ABELRUN_ALLELES_TRACKS_H

#include "library/alleles/makeup.h"
#include "library/alleles/parts.h"
#include "library/loci/explain/aligner.h"

/* It may not move. */
struct track_layer {
    struct settings settings;
    struct model model;
    abelrun_search *search;

    /* The known motifs come first, and those of the allele at hand after them. */
    struct given_motifs given;
    ARRAY(struct allele_motif) motifs;
    size_t known_count;
    ARRAY(size_t) distinct; /* the known motifs that are no rotation of an earlier one */

    /* The allele at hand. */
    ARRAY(uint8_t) sets;
    struct window window;
    struct arena arena;
    track_list tracks;
    ptrdiff_t searched_from;

    struct aligner aligner;
};

/* The layer starts zeroed. All of these are false if out of memory. */
bool abelrun_track_layer_init(struct track_layer *layer, const abelrun_options *options);
bool abelrun_set_known_motifs(struct track_layer *layer, const char *motifs);
/* Starts an allele, with tracks of the known motifs. Letters that `may_be_flank` earn no more than
 * they would cost in DNA of their motif's GC content. */
bool abelrun_lay_known_tracks(struct track_layer *layer, const char *letters, size_t count,
                              bool may_be_flank);
/* Searches the letters that the parts explain badly, and adds tracks for the repeats there. The
 * parts then point to no tracks. */
bool abelrun_lay_other_tracks(struct track_layer *layer, const char *letters,
                              const part_list *parts);
void abelrun_track_layer_free(struct track_layer *layer);

#endif
