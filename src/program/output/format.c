#include "program/output/format.h"

const struct format *const formats[] = {
    &bed_format, &bed12_format, &tsv_format, &gff3_format, &regions_format, &bedgraph_format, NULL};

/* From the Okabe-Ito palette, which the colour-blind can tell apart. */
const struct period_class period_classes[PERIOD_CLASSES] = {
    {1, "1", "230,159,0"},
    {2, "2", "86,180,233"},
    {3, "3", "0,158,115"},
    {6, "4-6", "0,114,178"},
    {24, "7-24", "213,94,0"},
    {100, "25-100", "204,121,167"},
    {UINT32_MAX, "over 100", "0,0,0"},
};

abelrun_vector canonical_vector(const abelrun_vector *vector, bool is_dna)
{
    abelrun_vector complement = abelrun_vector_complement(vector);
    return is_dna && abelrun_vector_compare(&complement, vector) < 0 ? complement : *vector;
}

struct consumer *printer_new(const struct format *format, struct writer *writer,
                             struct format_options options)
{
    struct printer *printer = calloc(1, format->size);
    if (!printer)
        return NULL;
    *printer = (struct printer){format->consumer, writer, options};
    if (format->first_line)
        write_format(writer, "%s\n", format->first_line);
    if (options.header || format->always_has_header)
        write_format(writer, "%s%s\n", options.header ? "#" : "", format->columns);
    return &printer->consumer;
}
