#include "program/input/parser.h"

/* Takes what is not sequence. False at the next header. */
static bool find_letters(struct reader *reader)
{
    struct lexer *lexer = &reader->lexer;
    for (int byte; (byte = peek_sequence(reader)) != END_OF_INPUT;) {
        bool starts_line = reader->at_line_start;
        if (byte == ORDINARY || (starts_line && byte == '>'))
            return byte == ORDINARY;
        if (starts_line && is_comment_mark(byte)) {
            lexer_skip_line(lexer);
        } else if (is_blank(byte)) {
            lexer_take(lexer, 1, false); /* so an indented header is still a header */
        } else if (starts_line && byte == '@' && reader->layout == LAYOUT_FASTA) {
            LEXER_FAIL(lexer,
                       "a FASTQ header in a FASTA file; give the two formats as separate files");
        } else if (!starts_line || !lexer_skip_mark(lexer)) {
            return accept_odd_byte(reader, byte);
        }
    }
    return false;
}

bool has_fasta_letters(struct record_stream *stream)
{
    struct reader *reader = (struct reader *)stream;
    if (find_letters(reader))
        return true;
    if (reader->layout == LAYOUT_BARE)
        warn_at(reader->lexer.input->diagnostics, &reader->start,
                "there is no header, so the text was read as one sequence called %s", reader->name);
    return false;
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

const struct place *next_fasta_record(struct record_stream *stream)
{
    struct reader *reader = (struct reader *)stream;
    int byte = skip_comments(&reader->lexer);
    if (byte == END_OF_INPUT)
        return NULL;
    reader->layout = byte == '>' ? LAYOUT_FASTA : LAYOUT_BARE;
    reader->start = reader->lexer.input->place;
    return begin_record(reader);
}
