#include <inttypes.h>

#include "program/input/parser.h"

static bool cut_short(struct lexer *lexer, const char *where)
{
    return LEXER_FAIL(
        lexer, "the FASTQ record is cut short (truncated) %s; download or copy the file again",
        where);
}

/* Editors and spreadsheets leave blanks at the ends of lines. Returns the byte after such blanks,
 * or else the next byte. */
static int skip_trailing_blanks(struct lexer *lexer)
{
    int first = lexer_peek(lexer);
    if (!is_blank(first))
        return first;
    int after = lexer_skip_blanks(lexer);
    return is_line_end(after) || after == END_OF_INPUT ? after : first;
}

static bool read_plus_line(struct reader *reader)
{
    struct lexer *lexer = &reader->lexer;
    lexer_take(lexer, 1, false);
    lexer_read_name(lexer, reader->repeated_name);
    if (reader->repeated_name[0] &&
        (reader->is_unnamed || strcmp(reader->repeated_name, reader->name) != 0))
        return lexer_peek(lexer) == END_OF_INPUT
                   ? cut_short(lexer, "in its '+' line")
                   : LEXER_FAIL(
                         lexer,
                         "the '+' line names another read, '%.100s'; lines are missing or mixed up",
                         reader->repeated_name);
    lexer_skip_line(lexer);
    return !lexer_failed(lexer);
}

static bool wrong_length(struct reader *reader, uint64_t line, uint64_t count)
{
    struct place place = reader->lexer.input->place;
    place.line = line;
    return fail_at(reader->lexer.input->diagnostics, &place,
                   "the quality differs in length from the sequence: %" PRIu64
                   " characters for %" PRIu64 " letters; repair or remove the record",
                   count, reader->stream.position);
}

struct quality_line {
    int first_byte;
    uint64_t width;
};

/* A short quality and the whole next record may by chance add up to the right length. Wrapping
 * would not give these widths. `lines` are the last four. */
static bool look_like_record(const struct quality_line *lines)
{
    return lines[0].first_byte == '@' && lines[2].first_byte == '+' &&
           lines[1].width == lines[3].width && lines[1].width != lines[2].width;
}

/* Quality may start with '@', so only its length tells where it ends. When that goes wrong after
 * such a line, the line was the next header and the quality before it was short. */
static bool read_quality(struct reader *reader)
{
    struct lexer *lexer = &reader->lexer;
    const struct place *place = &lexer->input->place;
    uint64_t count = 0, last_line = place->line, suspect_line = 0, suspect_count = 0;
    struct quality_line recent[4] = {{0}};
    while (count < reader->stream.position) {
        int first_byte = lexer_peek(lexer);
        if (first_byte == '@' && place->line > last_line && !suspect_line) {
            suspect_line = last_line;
            suspect_count = count;
        }
        uint64_t width = lexer_skip_between(lexer, '!', '~');
        count += width;
        last_line = width ? place->line : last_line;
        int byte = skip_trailing_blanks(lexer);
        bool ends_line =
            is_line_end(byte) || (byte == END_OF_INPUT && count >= reader->stream.position);
        if (suspect_line) {
            memmove(recent, recent + 1, 3 * sizeof *recent);
            recent[3] = (struct quality_line){first_byte, width};
            if (count > reader->stream.position || !ends_line ||
                (count == reader->stream.position && look_like_record(recent)))
                return wrong_length(reader, suspect_line, suspect_count);
        }
        if (!ends_line && byte != END_OF_INPUT)
            return LEXER_FAIL(
                lexer,
                "byte 0x%02x in the quality, which must lie in 33-126; repair or remove the record",
                byte);
        if (!ends_line)
            return cut_short(lexer, "before its quality reaches the length of its sequence");
        if (count > reader->stream.position)
            return wrong_length(reader, place->line, count);
        lexer_skip_line(lexer);
    }
    return true;
}

/* Takes the blank lines after a record; true if another follows. */
static bool find_header(struct reader *reader)
{
    struct lexer *lexer = &reader->lexer;
    while (!lexer_failed(lexer)) {
        int byte = lexer_skip_blanks(lexer);
        if (byte == '@' || byte == END_OF_INPUT)
            return byte == '@';
        if (is_line_end(byte))
            lexer_end_line(lexer);
        else if (!lexer_skip_mark(lexer))
            LEXER_FAIL(lexer,
                       "expected the next header, starting with '@'; this record's quality differs "
                       "in length from its sequence, or lines are missing or mixed up");
    }
    return false;
}

const struct place *next_fastq_record(struct record_stream *stream)
{
    struct reader *reader = (struct reader *)stream;
    reader->layout = LAYOUT_FASTQ;
    return find_header(reader) ? begin_record(reader) : NULL;
}

bool has_fastq_letters(struct record_stream *stream)
{
    struct reader *reader = (struct reader *)stream;
    struct lexer *lexer = &reader->lexer;
    for (int byte; (byte = peek_sequence(reader)) != END_OF_INPUT;) {
        if (byte == ORDINARY)
            return true;
        if (reader->at_line_start && byte == '+') {
            if (read_plus_line(reader))
                read_quality(reader);
            return false;
        }
        if (reader->at_line_start && (byte == '@' || byte == '>'))
            return LEXER_FAIL(
                lexer,
                "a new header comes before the record's '+' line and quality; lines are missing");
        if (!is_blank(byte))
            return accept_odd_byte(reader, byte);
        if (is_blank(skip_trailing_blanks(lexer)))
            return LEXER_FAIL(lexer, "a space or tab inside a FASTQ sequence line; remove it");
    }
    return cut_short(lexer, "before its '+' line");
}
