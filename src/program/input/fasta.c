#include "program/input/records.h"

/* Takes the sequence lines of a record, up to the next header. */
static void read_sequence(struct reader *reader)
{
    struct lexer *lexer = &reader->lexer;
    for (int byte; (byte = read_letters(reader)) != END_OF_INPUT;) {
        bool starts_line = reader->at_line_start;
        if (starts_line && byte == '>')
            return;
        if (starts_line && is_comment_mark(byte)) {
            lexer_skip_line(lexer);
        } else if (is_blank(byte)) {
            lexer_take(lexer, 1, false); /* so an indented header is still a header */
        } else if (starts_line && byte == '@' && reader->layout == LAYOUT_FASTA) {
            LEXER_FAIL(lexer,
                       "a FASTQ header in a FASTA file; give the two formats as separate files");
        } else if (!starts_line || !lexer_skip_mark(lexer)) {
            read_odd_byte(reader, byte);
        }
    }
}

/* Returns the first byte that is not in a comment or a blank line. */
static int skip_comments(struct lexer *lexer)
{
    while (!lexer_failed(lexer)) {
        int byte = lexer_skip_blanks(lexer);
        if (!is_comment_mark(byte) && !is_line_end(byte))
            return byte;
        lexer_skip_line(lexer);
    }
    return END_OF_INPUT;
}

void read_fasta(struct reader *reader)
{
    struct lexer *lexer = &reader->lexer;
    for (int byte; (byte = skip_comments(lexer)) != END_OF_INPUT;) {
        reader->layout = byte == '>' ? LAYOUT_FASTA : LAYOUT_BARE;
        struct place start = lexer->input->place;
        begin_record(reader);
        read_sequence(reader);
        if (reader->layout == LAYOUT_BARE)
            warn_at(lexer->input->diagnostics, &start,
                    "there is no header, so the text was read as one sequence called %s",
                    reader->name);
        end_record(reader);
    }
}
