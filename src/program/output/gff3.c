/* GFF3. Features have no ID, so a line is the same whichever part of the input was searched. */
#include <ctype.h>
#include <inttypes.h>

#include "program/output/format.h"
#include "program/support/text.h"

static void write_seqid(struct writer *writer, const struct record *record)
{
    for (const char *byte = record->name; *byte; byte++) {
        if (isalnum((uint8_t)*byte) || strchr(".:^*$@!+_?-|", *byte))
            write_bytes(writer, byte, 1);
        else
            write_format(writer, "%%%02X", (uint8_t)*byte);
    }
}

static void print_run(struct consumer *consumer, const struct record *record,
                      const abelrun_run *run)
{
    const struct printer *printer = (struct printer *)consumer;
    abelrun_vector canonical = canonical_vector(&run->vector, printer->options.is_dna);
    struct short_text vector = vector_text(&run->vector);
    char bits[32];
    put_bits(bits, run->score_tenths)[-1] = '\0';
    write_seqid(printer->writer, record);
    write_format(printer->writer,
                 "\tabelrun\trepeat_region\t%" PRIu64 "\t%" PRIu64
                 "\t%s\t.\t.\tName=%s;vector=%s;head=%" PRIu32 ";tail=%" PRIu32 ";period=%" PRIu32
                 ";copies=%" PRIu64 ";bits=%s;length=%" PRIu64 ";canonical=%s\n",
                 run->start + 1, run->end, bits, vector.text, vector.text, run->head, run->tail,
                 run->period, run->copies, bits, run->end - run->start,
                 vector_text(&canonical).text);
}

const struct format gff3_format = {
    .name = "gff3",
    .first_line = "##gff-version 3",
    .columns = "seqid\tsource\ttype\tstart\tend\tscore\tstrand\tphase\tattributes",
    .size = sizeof(struct printer),
    .consumer = {.run = print_run},
    .has_gff_coordinates = true,
};
