/* GFF3. Features have no ID, so a line is the same whichever part of the input was searched. */
#include <ctype.h>
#include <inttypes.h>

#include "program/output/format.h"
#include "program/support/text.h"

static void write_seqid(struct printer *printer, const struct record *record)
{
    for (const char *byte = record->name; *byte; byte++) {
        if (isalnum((uint8_t)*byte) || strchr(".:^*$@!+_?-|", *byte)) {
            write_bytes(printer->writer, byte, 1);
            continue;
        }
        write_format(printer->writer, "%%%02X", (uint8_t)*byte);
        if (!printer->has_changed_name)
            warn_at(
                printer->writer->file.diagnostics, NULL,
                "GFF3 needs the name %s percent-encoded ('%c' as %%%02X), so tabix and browsers "
                "may not find it as it is; BED keeps names",
                shortened(record->name).text, *byte, (uint8_t)*byte);
        printer->has_changed_name = true;
    }
}

static void print_run(struct consumer *consumer, const struct record *record,
                      const abelrun_run *run)
{
    struct printer *printer = (struct printer *)consumer;
    struct writer *writer = printer->writer;
    abelrun_vector canonical = abelrun_canonical_vector(&run->vector, printer->options.is_dna);
    struct short_text bits = tenths_text(run->score_tenths);
    write_seqid(printer, record);
    write_format(writer, "\tabelrun\trepeat_region\t%" PRIu64 "\t%" PRIu64 "\t%s\t%c\t.\tName=",
                 run->start + 1, run->end, bits.text, run->strand ? run->strand : '.');
    const struct short_text name = result_name(record, run);
    write_attribute_value(writer, name.text, strlen(name.text), false);
    write_format(writer,
                 ";vector=%s;head=%" PRIu32 ";tail=%" PRIu32 ";period=%" PRIu32 ";copies=%" PRIu64
                 ";bits=%s;length=%" PRIu64 ";canonical=%s",
                 vector_text(&run->vector).text, run->head, run->tail, run->period, run->copies,
                 bits.text, run->end - run->start, vector_text(&canonical).text);
    if (run->kind) {
        write_format(writer, ";kind=%s;motif=", kind_name(run->kind));
        write_text(writer, run->motif ? run->motif : ".");
        write_format(writer,
                     ";identity=%s;canonical_motif=", tenths_text(run->identity_tenths).text);
        write_canonical_motif(printer, run);
    }
    end_with_fields(printer, record, run, AS_ATTRIBUTES);
}

const struct format gff3_format = {
    .name = "gff3",
    .first_line = "##gff-version 3",
    .columns = "seqid\tsource\ttype\tstart\tend\tscore\tstrand\tphase\tattributes",
    .size = sizeof(struct printer),
    .consumer = {.run = print_run},
    .takes_fields = true,
    .has_gff_coordinates = true,
};
