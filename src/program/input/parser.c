#include "program/input/parser.h"

#include <inttypes.h>
#include <stdio.h>

#include "library/common/array.h"

const struct place *begin_record(struct reader *reader)
{
    struct lexer *lexer = &reader->lexer;
    struct place *place = &lexer->input->place;
    place->record++;
    place->name = NULL;
    reader->records++;
    reader->stream.position = 0;
    reader->name[0] = '\0';
    if (reader->layout != LAYOUT_BARE) {
        lexer_take(lexer, 1, false);
        lexer_read_name(lexer, reader->name);
    }
    if (lexer_failed(lexer))
        return NULL;
    reader->is_unnamed = reader->name[0] == '\0';
    if (reader->is_unnamed)
        (void)snprintf(reader->name, sizeof reader->name, "unnamed_%" PRIu64, reader->records);
    place->name = reader->name;
    /* Text with no header may yet prove not to be sequence at all. */
    if (reader->layout != LAYOUT_BARE) {
        advise_on_name(&reader->advice, lexer->input, reader->is_unnamed,
                       reader->layout == LAYOUT_FASTA);
        lexer_skip_line(lexer);
    }
    reader->at_line_start = true;
    return lexer_failed(lexer) ? NULL : place;
}

int peek_sequence(struct reader *reader)
{
    struct lexer *lexer = &reader->lexer;
    int byte;
    while ((byte = lexer_peek(lexer)) == '\r') {
        lexer_end_line(lexer);
        reader->at_line_start = true;
    }
    if (lexer_failed(lexer))
        return END_OF_INPUT;
    bool is_ordinary =
        letter_place((char)byte) >= 0 || byte == '\n' || byte == '*' || byte == '-' || byte == '.';
    return is_ordinary ? ORDINARY : byte;
}

size_t take_letters(struct record_stream *stream, uint8_t *letters, size_t room)
{
    struct reader *reader = (struct reader *)stream;
    struct lexer *lexer = &reader->lexer;
    const uint8_t *text = lexer_text(lexer);
    struct copied copied =
        lexer->kernels->copy_letters(text, LESSER(room, lexer_available(lexer)), letters);
    if (copied.consumed == 0) { /* an odd byte that was accepted */
        *letters = *text;
        copied = (struct copied){1, 1};
    }
    abelrun_sample_add(&reader->advice.letters, lexer->kernels, letters, copied.letters);
    reader->at_line_start = text[copied.consumed - 1] == '\n';
    lexer_take(lexer, copied.consumed, true);
    stream->position += copied.letters;
    lexer->input->place.line += copied.consumed - copied.letters;
    return copied.letters;
}

static void refuse(struct reader *reader, int byte)
{
    struct lexer *lexer = &reader->lexer;
    char shown[16];
    (void)snprintf(shown, sizeof shown, byte >= ' ' && byte <= '~' ? "'%c'" : "byte 0x%02x", byte);
    if (reader->layout == LAYOUT_BARE) {
        struct place place = {.file = lexer->input->place.file, .line = lexer->input->place.line};
        fail_at(lexer->input->diagnostics, &place,
                "this is not FASTA or FASTQ, and with %s it is not bare sequence either; records "
                "start with a '>' or '@' line",
                shown);
    } else if (isdigit(byte)) {
        LEXER_FAIL(lexer,
                   "digit %s in a sequence line; remove position numbers, or restore a lost header",
                   shown);
    } else if (byte == '>') {
        LEXER_FAIL(lexer, "'>' inside a sequence line; a header must start its own line");
    } else if (byte > 0x7f) {
        LEXER_FAIL(lexer, "non-ASCII %s in a sequence line; remove it", shown);
    } else {
        LEXER_FAIL(lexer, "control %s in a sequence line; the file is damaged or is not text",
                   shown);
    }
}

bool accept_odd_byte(struct reader *reader, int byte)
{
    bool is_gap = is_gap_mark(byte) && reader->layout != LAYOUT_BARE;
    if (!is_gap)
        refuse(reader, byte);
    return is_gap;
}
