#include "program/output/format.h"

#include <inttypes.h>

const struct format *const formats[] = {
    &bed_format,     &bed12_format,    &tsv_format,      &gff3_format,
    &regions_format, &bedgraph_format, &records_format,  &copies_format,
    &arrays_format,  &ends_format,     &trf_format,      &trf_dat_format,
    &summary_format, &alleles_format,  &vcf_file_format, NULL};

/* Both are from the Okabe-Ito palette, which the colour-blind can tell apart. */
const char *const palette[COLOURS] = {"0,114,178",  "230,159,0", "0,158,115",  "204,121,167",
                                      "86,180,233", "213,94,0",  "240,228,66", "0,0,0"};

const struct period_class period_classes[PERIOD_CLASSES] = {
    {1, "1", "230,159,0"},
    {2, "2", "86,180,233"},
    {3, "3", "0,158,115"},
    {6, "4-6", "0,114,178"},
    {24, "7-24", "213,94,0"},
    {100, "25-100", "204,121,167"},
    {UINT32_MAX, "over 100", "0,0,0"},
};

static const char *const placement_columns[] = {"read", "read_strand", "read_length", "haplotype",
                                                "span"};

static void write_heading(const struct printer *printer, const struct format *format)
{
    const struct format_options *options = &printer->options;
    write_format(printer->writer, "%s%s", options->header ? "#" : "",
                 options->first_kind && format->locus_columns ? format->locus_columns
                                                              : format->columns);
    /* In GFF3 they are attributes, not columns. */
    if (format->takes_fields && !format->has_gff_coordinates) {
        if (options->has_library && format != &bed_format)
            write_text(printer->writer, "\tname\tstrand");
        if (options->first_kind == ABELRUN_KIND_MIRROR)
            write_text(printer->writer, "\tspacer\torientations");
        for (size_t i = 0; options->is_aligned && i < COUNT_OF(placement_columns); i++)
            write_format(printer->writer, "\t%s", placement_columns[i]);
        for (size_t i = 0; i < options->fields.count; i++)
            write_format(printer->writer, "\t%s", fields[options->fields.items[i]].name);
    }
    write_text(printer->writer, "\n");
}

struct consumer *printer_new(const struct format *format, struct writer *writer,
                             struct format_options options)
{
    struct printer *printer = calloc(1, format->size);
    if (!printer)
        return NULL;
    *printer = (struct printer){format->consumer, writer, options, false};
    if (format->first_line)
        write_format(writer, "%s\n", format->first_line);
    if (options.header || format->always_has_header)
        write_heading(printer, format);
    return &printer->consumer;
}

char *spell_cell(struct printer *printer, char *at, const char *name, size_t length)
{
    struct writer *writer = printer->writer;
    bool is_formula = strchr("=+-@", name[0]), has_quotes = strchr(name, '"');
    if (is_formula && !printer->has_changed_name)
        warn_at(writer->file.diagnostics, NULL,
                "a spreadsheet would take the name %s for a formula, so such names get a leading '",
                shortened(name).text);
    printer->has_changed_name |= is_formula;
    if (has_quotes)
        *at++ = '"';
    if (is_formula)
        *at++ = '\'';
    if (!has_quotes)
        return put_text(at, name, length);
    for (const char *byte = name; byte < name + length; *at++ = *byte++)
        if (*byte == '"')
            *at++ = '"';
    return put_text(at, "\"", 1);
}

char *put_cell(struct printer *printer, const char *text, size_t length)
{
    /* Only a header line could give a longer one. */
    length = LESSER(length, (WRITER_BUFFER_SIZE - LINE_ROOM) / 2);
    return spell_cell(printer, writer_reserve(printer->writer, 2 * length + LINE_ROOM), text,
                      length);
}

char *begin_table_row(struct printer *printer, const struct record *record)
{
    return put_cell(printer, record->name, record->name_length);
}

static void write_placement(struct printer *printer, const struct placement *placement,
                            enum style style)
{
    struct writer *writer = printer->writer;
    char length[24];
    *put_decimal(length, length_in_read(placement)) = '\0';
    const struct {
        const char *text;
        bool is_given; /* by the file, so it can be anything */
    } values[] = {{placement->read, true},
                  {(char[]){placement->read_strand, '\0'}},
                  {length},
                  {placement->haplotype, true},
                  {span_name(placement)}};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        const char *text = values[i].text;
        begin_field(writer, placement_columns[i], style == AS_ATTRIBUTES);
        if (style == AS_ATTRIBUTES)
            write_attribute_value(writer, text, strlen(text), false);
        else if (style == AS_CELLS && values[i].is_given)
            writer_commit(writer, put_cell(printer, text, strlen(text)) - 1);
        else
            write_text(writer, text);
    }
}

static void write_orientations(struct writer *writer, const abelrun_run *run, enum style style)
{
    begin_field(writer, "spacer", style == AS_ATTRIBUTES);
    write_format(writer, "%" PRIu64, longest_spacer(run));
    begin_field(writer, "orientations", style == AS_ATTRIBUTES);
    for (size_t i = 0; i < run->copies; i++)
        write_bytes(writer, &run->copy_list[i].orientation, 1);
}

void end_with_fields(struct printer *printer, const struct record *record, const abelrun_run *run,
                     enum style style)
{
    if (is_reversal(run))
        write_orientations(printer->writer, run, style);
    if (record->placement)
        write_placement(printer, record->placement, style);
    if (printer->options.fields.count)
        write_fields(printer->writer, &printer->options.fields, printer->options.annotator,
                     style == AS_ATTRIBUTES);
    end_line(printer->writer, writer_reserve(printer->writer, 1) + 1);
}

char *put_locus_fields(struct writer *writer, char *at, const abelrun_run *run)
{
    const char *kind = kind_name(run->kind);
    writer_commit(writer, put_text(at, kind, strlen(kind)));
    write_text(writer, run->motif ? run->motif : ".");
    return put_tenths(put_text(writer_reserve(writer, LINE_ROOM), "", 0), run->identity_tenths);
}

void write_canonical_motif(const struct printer *printer, const abelrun_run *run)
{
    char *canonical =
        run->motif ? abelrun_canonical_motif(run->motif, printer->options.is_dna) : NULL;
    require_memory(printer->writer->file.diagnostics, canonical || !run->motif);
    write_text(printer->writer, canonical ? canonical : ".");
    free(canonical);
}
