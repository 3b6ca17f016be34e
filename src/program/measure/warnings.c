#include "program/measure/warnings.h"

#include "program/support/text.h"

/* Do the catalogue's motifs fill a third of the allele, or of the locus if that is shorter? Chance
 * fills less, and a catalogue may pad a locus with as much again on each side. */
static bool has_motifs(const struct measured_allele *parsed, uint64_t locus_length)
{
    const struct allele *allele = &parsed->allele;
    uint64_t covered = 0;
    for (size_t i = 0; i < allele->part_count; i++)
        if (allele->parts[i].motif < allele->known_count)
            covered += allele->parts[i].end - allele->parts[i].start;
    return 3 * covered >= LESSER(parsed->length, locus_length);
}

/* Adds so many reads of an allele to those that lack the motifs, or to those that have them. */
static void count_reads(const struct measured_locus *locus, const struct measured_allele *parsed,
                        size_t reads, size_t counts[2])
{
    if (parsed && parsed->letters && parsed->length && parsed->allele.known_count &&
        *locus->known->motifs)
        counts[has_motifs(parsed, interval_length(locus->known->place))] += reads;
}

void note_locus(struct warnings *warnings, const char *sequence, const struct measured_locus *locus)
{
    size_t counts[2] = {0, 0};
    for (size_t i = 0; i < locus->read_count; i++) {
        warnings->hidden_rows += !locus->reads[i].parsed->letters;
        count_reads(locus, locus->reads[i].parsed, is_whole(&locus->reads[i]), counts);
    }
    for (size_t i = 0; i < 2 * locus->genotype_count; i++) {
        const struct called_allele *allele = &locus->genotypes[i / 2].alleles[i % 2];
        count_reads(locus, allele->parsed, allele->is_partial ? 0 : allele->reads, counts);
    }
    warnings->loci++;
    warnings->loci_with_rows += locus->read_count > 0;
    /* One allele may lack the motifs, and errors may give them to a few reads. */
    if (counts[0] > 4 * counts[1] && !warnings->loci_without_motifs++) {
        warnings->first_sequence = sequence;
        warnings->first_locus = locus->known;
    }
}

void give_warnings(const struct warnings *warnings, struct diagnostics *diagnostics)
{
    if (warnings->loci && !warnings->loci_with_rows)
        warn_at(diagnostics, NULL,
                "no read reaches any locus; check that the catalogue is for the reads' reference");
    if (warnings->hidden_rows)
        warn_at(
            diagnostics, NULL,
            "hard clips hide letters of the repeat in %s row%s, whose motifs are '.'; align with "
            "minimap2 -Y to keep them",
            with_commas(warnings->hidden_rows).text, warnings->hidden_rows == 1 ? "" : "s");
    const struct known_locus *first = warnings->first_locus;
    char *place = first ? region_text(warnings->first_sequence, first->place) : NULL;
    if (first && require_memory(diagnostics, place != NULL))
        warn_at(
            diagnostics, NULL,
            "whole reads lack the catalogue's motifs at %s of %s loci, first at %s%s%s; check that "
            "the catalogue is for the same build of the reference",
            with_commas(warnings->loci_without_motifs).text,
            with_commas(warnings->loci_with_rows).text, shortened(first->id ? first->id : "").text,
            first->id ? ", " : "", shortened(place).text);
    free(place);
}
