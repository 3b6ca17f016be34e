/* Tandem loci in the layouts of Tandem Repeats Finder: its -ngs output, and its .dat file. */
#include <inttypes.h>
#include <math.h>

#include "library/common/alphabet.h"
#include "library/loci/describe/walk.h"
#include "program/output/format.h"

#define MATCH_WEIGHT 2
#define EDIT_WEIGHT 7

struct trf_printer {
    struct printer printer;
    bool has_named_record;
};

/* TRF rounds its percentages down. */
static uint64_t percent(uint64_t part, uint64_t whole)
{
    return 100 * part / GREATER(whole, 1);
}

static void write_composition(struct writer *writer, const uint8_t *letters, uint64_t length)
{
    uint64_t counts[ABELRUN_LETTERS + 1] = {0};
    for (uint64_t i = 0; i < length; i++)
        counts[letter_place((char)letters[i]) + 1]++;
    const uint64_t *of = counts + 1;
    const uint64_t own[] = {of['A' - 'A'], of['C' - 'A'], of['G' - 'A'],
                            of['T' - 'A'] + of['U' - 'A']};
    /* TRF takes each base as a share of all letters, N too. */
    double entropy = 0;
    for (size_t i = 0; i < COUNT_OF(own); i++) {
        write_format(writer, " %" PRIu64, percent(own[i], length));
        entropy +=
            own[i] ? (double)own[i] / (double)length * log2((double)length / (double)own[i]) : 0;
    }
    write_format(writer, " %.2f ", entropy);
}

/* TRF's alignment is local. So its score is that of the best stretch of the path, which is positive
 * even where a decayed repeat as a whole would lose. */
static uint64_t best_score(const abelrun_alignment *alignment)
{
    uint64_t score = 0, best = 0;
    struct move move;
    for (struct reading reading = reading_of(alignment); read_move(&reading, &move);) {
        score = is_match(move.operation) ? score + MATCH_WEIGHT * move.length
                                         : score - LESSER(score, EDIT_WEIGHT * move.length);
        best = GREATER(best, score);
    }
    return best;
}

/* The fifteen fields that both layouts have. TRF keeps the copies as a float, which decides a tie.
 */
static void write_repeat(const struct printer *printer, const abelrun_run *run)
{
    const struct annotator *annotator = printer->options.annotator;
    const abelrun_details *details = annotator->details;
    uint64_t length = run->end - run->start;
    uint64_t columns = length - details->insertions + details->deletions;
    uint64_t pairs =
        details->adjacent_matches + details->adjacent_mismatches + details->adjacent_indels;
    write_format(
        printer->writer,
        "%" PRIu64 " %" PRIu64 " %" PRIu32 " %.1f %" PRIu32 " %" PRIu64 " %" PRIu64 " %" PRIu64,
        run->start + 1, run->end, run->period, (double)((float)columns / (float)run->period),
        run->period, percent(details->adjacent_matches, pairs),
        percent(details->adjacent_indels, pairs), best_score(annotator->result->alignment));
    write_composition(printer->writer, annotator->letters, length);
    /* TRF's consensus reads from the repeat's first letter. */
    size_t first = annotator->result->alignment->first_column;
    write_text(printer->writer, run->motif + first);
    write_bytes(printer->writer, run->motif, first);
    write_text(printer->writer, " ");
    write_sequence(printer->writer, annotator->letters, length);
}

static void write_flank(const struct printer *printer, uint64_t start, uint64_t end)
{
    write_text(printer->writer, start < end ? " " : " .");
    write_sequence(printer->writer, held_at(&printer->options.annotator->held, start, end - start),
                   end - start);
}

static bool is_printable(const struct printer *printer, const abelrun_run *run)
{
    return run->motif && !printer->writer->file.diagnostics->failed;
}

static void print_with_flanks(struct consumer *consumer, const struct record *record,
                              const abelrun_run *run)
{
    struct trf_printer *trf = (struct trf_printer *)consumer;
    const struct printer *printer = &trf->printer;
    if (!is_printable(printer, run))
        return;
    if (!trf->has_named_record) {
        write_text(printer->writer, "@");
        write_text(printer->writer, record->name);
        write_text(printer->writer, "\n");
    }
    trf->has_named_record = true;
    write_repeat(printer, run);
    write_flank(printer, run->start - LESSER(run->start, FLANK_LETTERS), run->start);
    write_flank(printer, run->end,
                LESSER(run->end + FLANK_LETTERS, printer->options.annotator->held.end));
    write_text(printer->writer, "\n");
}

static void end_record(struct consumer *consumer, const struct record *record, uint64_t length)
{
    (void)record;
    (void)length;
    ((struct trf_printer *)consumer)->has_named_record = false;
}

/* Parsers expect TRF's seven parameters. Only the weights and the longest period apply here. */
static void begin_section(struct trf_printer *trf, const struct record *record)
{
    struct writer *writer = trf->printer.writer;
    if (trf->has_named_record)
        return;
    write_text(writer, "\n\nSequence: ");
    write_text(writer, record->name);
    write_format(writer, "\n\n\n\nParameters: %d %d %d 80 10 0 %" PRIu32 "\n\n\n", MATCH_WEIGHT,
                 EDIT_WEIGHT, EDIT_WEIGHT, trf->printer.options.longest_period);
    trf->has_named_record = true;
}

static void print_in_section(struct consumer *consumer, const struct record *record,
                             const abelrun_run *run)
{
    struct trf_printer *trf = (struct trf_printer *)consumer;
    if (!is_printable(&trf->printer, run))
        return;
    begin_section(trf, record);
    write_repeat(&trf->printer, run);
    write_text(trf->printer.writer, "\n");
}

static void end_section(struct consumer *consumer, const struct record *record, uint64_t length)
{
    begin_section((struct trf_printer *)consumer, record);
    end_record(consumer, record, length);
}

const struct format trf_format = {
    .name = "trf",
    .size = sizeof(struct trf_printer),
    .consumer = {.run = print_with_flanks, .end_record = end_record},
    .needs = NEEDS_DETAILS,
    .needs_tandem_loci = true,
    .lacks_coordinates = true,
    .drops_gaps = true,
};

/* Its opening has as many lines as TRF's, since some parsers count them. Each starts as one of
 * TRF's does, since others skip them by that. */
const struct format trf_dat_format = {
    .name = "trf-dat",
    .first_line = "Tandem Repeats Finder Program's layout, written by:\n\nProgram in use: abelrun\n"
                  "Program in use lists tandem loci only\nTandem Repeats Finder's layout is that "
                  "of\nVersion 4.09",
    .size = sizeof(struct trf_printer),
    .consumer = {.run = print_in_section, .end_record = end_section},
    .needs = NEEDS_DETAILS,
    .needs_tandem_loci = true,
    .lacks_coordinates = true,
    .drops_gaps = true,
};
