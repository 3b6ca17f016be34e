/* GFF3. A feature's ID is NAME:START-END.RECORD.RANK, where RECORD is its record's number in the
 * whole input, since names can repeat, and RANK its number among the results with the same ends.
 * A region selects all of those or none, so a line is the same whichever part was searched. */
#include <ctype.h>
#include <inttypes.h>

#include "program/output/format.h"
#include "program/support/text.h"

struct gff3 {
    struct printer printer;
    uint64_t ended_records; /* selected or not */
    struct interval place;  /* of the last result in this record */
    uint64_t rank;          /* of that result */
};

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

/* The Sequence Ontology has no term for mirror or shuffled repeats. */
static const char *feature_type(abelrun_kind kind)
{
    return kind == ABELRUN_KIND_TANDEM     ? "tandem_repeat"
           : kind == ABELRUN_KIND_INVERTED ? "inverted_repeat"
                                           : "repeat_region";
}

static void write_id(struct gff3 *gff3, const struct record *record, const abelrun_run *run)
{
    const bool is_tied = run->start == gff3->place.start && run->end == gff3->place.end;
    gff3->rank = is_tied ? gff3->rank + 1 : 1;
    gff3->place = (struct interval){run->start, run->end};
    write_attribute_value(gff3->printer.writer, record->name, record->name_length, false);
    write_format(gff3->printer.writer, ":%" PRIu64 "-%" PRIu64 ".%" PRIu64 ".%" PRIu64,
                 run->start + 1, run->end, gff3->ended_records + 1, gff3->rank);
}

static void print_run(struct consumer *consumer, const struct record *record,
                      const abelrun_run *run)
{
    /* With --aligned, the results have been selected already. */
    if (!record->placement && !record_selects(record, run->start, run->end))
        return;
    struct printer *printer = (struct printer *)consumer;
    struct writer *writer = printer->writer;
    abelrun_vector canonical = abelrun_canonical_vector(&run->vector, printer->options.is_dna);
    struct short_text bits = tenths_text(run->score_tenths);
    /* A run is written alike whether or not it has been given a kind. */
    const abelrun_kind kind = printer->options.first_kind ? run->kind : ABELRUN_KIND_RUN;
    write_seqid(printer, record);
    write_format(writer,
                 "\tabelrun\t%s\t%" PRIu64 "\t%" PRIu64 "\t%s\t%c\t.\tID=", feature_type(kind),
                 run->start + 1, run->end, bits.text, run->strand ? run->strand : '.');
    write_id((struct gff3 *)consumer, record, run);
    begin_field(writer, "Name", true);
    const struct short_text name = result_name(record, run);
    write_attribute_value(writer, name.text, strlen(name.text), false);
    write_format(writer,
                 ";vector=%s;head=%" PRIu32 ";tail=%" PRIu32 ";period=%" PRIu32 ";copies=%" PRIu64
                 ";bits=%s;length=%" PRIu64 ";canonical=%s",
                 vector_text(&run->vector).text, run->head, run->tail, run->period, run->copies,
                 bits.text, run->end - run->start, vector_text(&canonical).text);
    if (kind) {
        write_format(writer, ";kind=%s;motif=", kind_name(kind));
        write_text(writer, run->motif ? run->motif : ".");
        write_format(writer,
                     ";identity=%s;canonical_motif=", tenths_text(run->identity_tenths).text);
        write_canonical_motif(printer, run);
    }
    end_with_fields(printer, record, run, AS_ATTRIBUTES);
}

static void end_record(struct consumer *consumer, const struct record *record, uint64_t length)
{
    (void)record;
    (void)length;
    struct gff3 *gff3 = (struct gff3 *)consumer;
    gff3->ended_records++;
    gff3->place = (struct interval){0};
}

const struct format gff3_format = {
    .name = "gff3",
    .first_line = "##gff-version 3",
    .columns = "seqid\tsource\ttype\tstart\tend\tscore\tstrand\tphase\tattributes",
    .size = sizeof(struct gff3),
    .consumer = {.run = print_run, .end_record = end_record, .applies_regions_itself = true},
    .takes_fields = true,
    .has_gff_coordinates = true,
};
