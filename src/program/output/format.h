/* The formats of the commands that list results, and the fields that they share. */
#ifndef ABELRUN_FORMAT_H
#define ABELRUN_FORMAT_H

#include "library/common/canonical.h"
#include "library/common/decimal.h"
#include "program/output/fields.h"
#include "program/output/locus_text.h"
#include "program/output/writer.h"

struct format_options {
    bool header;
    bool is_dna;
    abelrun_kind first_kind; /* of the search */
    bool is_aligned;
    uint64_t window, gap;
    bool has_library;
    uint32_t longest_period;
    struct field_list fields;
    const struct annotator *annotator; /* if the format or the fields need one */
    const struct ends *ends;           /* if the format is theirs */
};

/* Every format's consumer starts with this. */
struct printer {
    struct consumer consumer;
    struct writer *writer;
    struct format_options options;
    bool has_changed_name; /* and has warned of that */
};

struct format {
    const char *name;
    const char *columns;       /* their names, for the header line; NULL if it can have none */
    const char *locus_columns; /* if they differ */
    const char *first_line;    /* or NULL */
    bool always_has_header;
    size_t size; /* of its printer, which starts zeroed */
    struct consumer consumer;

    unsigned needs;
    bool takes_fields, needs_tandem_loci, drops_gaps;
    bool is_of_measure, needs_genotypes;

    /* For an index: otherwise the first three columns are BED's, in order. */
    bool has_gff_coordinates, lacks_coordinates, lacks_order;

    /* How far a line that overlaps a region may depend on runs that do not. */
    bool joins_runs, uses_windows, joins_arrays;
};

extern const struct format bed_format, bed12_format, tsv_format, gff3_format, regions_format,
    bedgraph_format, records_format, copies_format, arrays_format, ends_format, trf_format,
    trf_dat_format;
extern const struct format reads_format, summary_format, alleles_format,
    vcf_file_format;                          /* of measure */
extern const struct format candidates_format; /* chosen by its own option */
extern const struct format *const formats[];  /* ends with NULL */

#define BED12_COLUMNS(name)                        \
    "chrom\tstart\tend\t" name "\tscore\tstrand\t" \
    "thickStart\tthickEnd\titemRgb\tblockCount\tblockSizes\tblockStarts"

/* Writes the header. NULL if out of memory. */
struct consumer *printer_new(const struct format *format, struct writer *writer,
                             struct format_options options);

/* For motifs and families, as "R,G,B". */
#define COLOURS 8
extern const char *const palette[COLOURS];

/* Runs are coloured by class of period. */
#define PERIOD_CLASSES 7
struct period_class {
    uint32_t longest;
    const char *label, *colour;
};
extern const struct period_class period_classes[PERIOD_CLASSES];

static inline size_t class_of_period(uint32_t period)
{
    size_t index = 0;
    while (period > period_classes[index].longest)
        index++;
    return index;
}

/* A line is written field by field, each followed by a tab, and end_line() turns the last one into
 * a newline. begin_line() leaves room for the longest line of any format. */
#define LINE_ROOM (3 * ABELRUN_VECTOR_TEXT_SIZE + 512)

static inline char *put_text(char *at, const char *text, size_t length)
{
    memcpy(at, text, length);
    at[length] = '\t';
    return at + length + 1;
}

static inline char *put_number(char *at, uint64_t number)
{
    at = put_decimal(at, number);
    *at = '\t';
    return at + 1;
}

static inline char *put_vector(char *at, const abelrun_vector *vector)
{
    at += abelrun_vector_format(vector, at);
    *at = '\t';
    return at + 1;
}

static inline char *put_tenths(char *at, uint64_t tenths)
{
    return put_text(put_decimal_tenths(at, tenths), "", 0);
}

/* Name, start and end. */
static inline char *begin_line(struct writer *writer, const struct record *record, uint64_t start,
                               uint64_t end)
{
    char *at = writer_reserve(writer, record->name_length + LINE_ROOM);
    return put_number(put_number(put_text(at, record->name, record->name_length), start), end);
}

static inline char *put_score_and_strand(char *at, uint64_t tenths, char strand)
{
    at = put_number(at, LESSER((tenths + 5) / 10, 1000));
    return put_text(at, strand ? &strand : ".", 1);
}

/* BED's name, score and strand. */
static inline char *put_label(char *at, const struct record *record, const abelrun_run *run)
{
    return put_score_and_strand(put_text(put_result_name(at, record, run), "", 0),
                                run->score_tenths, run->strand);
}

/* Head, tail, period, copies and bits. */
static inline char *put_shape(char *at, const abelrun_run *run)
{
    at = put_number(put_number(at, run->head), run->tail);
    return put_tenths(put_number(put_number(at, run->period), run->copies), run->score_tenths);
}

/* A field that a spreadsheet keeps as text. It needs room for twice its length and four more. */
char *spell_cell(struct printer *printer, char *at, const char *name, size_t length);
/* The same in the writer's buffer, which then has room for a line. */
char *put_cell(struct printer *printer, const char *text, size_t length);
/* The same for the record's name. */
char *begin_table_row(struct printer *printer, const struct record *record);

/* Kind, motif and identity. A motif can be longer than a line's room, so this renews the room. */
char *put_locus_fields(struct writer *writer, char *at, const abelrun_run *run);
/* Writes "." for a shuffled locus. */
void write_canonical_motif(const struct printer *printer, const abelrun_run *run);

static inline void end_line(struct writer *writer, char *at)
{
    at[-1] = '\n';
    writer_commit(writer, at);
}

enum style {
    AS_COLUMNS,
    AS_CELLS, /* of a spreadsheet */
    AS_ATTRIBUTES
};

/* Adds those of a reversal, of --aligned and of --add, once a line's own are committed with no
 * separator after them.
 */
void end_with_fields(struct printer *printer, const struct record *record, const abelrun_run *run,
                     enum style style);

#endif
