#include "program/input/records.h"

#include <inttypes.h>
#include <stdio.h>

#include "library/common/array.h"

void begin_record(struct reader *reader)
{
    struct lexer *lexer = &reader->lexer;
    struct place *place = &lexer->input->place;
    place->record++;
    place->name = NULL;
    reader->records++;
    reader->length = 0;
    reader->name[0] = '\0';
    if (reader->layout != LAYOUT_BARE) {
        lexer_take(lexer, 1, false);
        lexer_read_name(lexer, reader->name);
    }
    if (lexer_failed(lexer))
        return;
    reader->is_unnamed = reader->name[0] == '\0';
    if (reader->is_unnamed)
        (void)snprintf(reader->name, sizeof reader->name, "unnamed_%" PRIu64, reader->records);
    place->name = reader->name;
    /* Text with no header may yet prove not to be sequence at all. */
    if (reader->layout != LAYOUT_BARE)
        advise_on_name(&reader->advice, lexer->input, reader->is_unnamed,
                       reader->layout == LAYOUT_FASTA);
    reader->sink->begin_record(reader->sink, place);
    if (reader->layout != LAYOUT_BARE)
        lexer_skip_line(lexer);
    reader->at_line_start = true;
}

void end_record(struct reader *reader)
{
    if (!lexer_failed(&reader->lexer))
        reader->sink->end_record(reader->sink);
}

static void commit(struct reader *reader, size_t consumed, size_t letters)
{
    reader->at_line_start = lexer_text(&reader->lexer)[consumed - 1] == '\n';
    lexer_take(&reader->lexer, consumed, true);
    reader->length += letters;
    reader->sink->commit(reader->sink, letters);
    reader->lexer.input->place.line += consumed - letters;
}

int read_letters(struct reader *reader)
{
    struct lexer *lexer = &reader->lexer;
    for (;;) {
        int byte = lexer_peek(lexer);
        if (byte == END_OF_INPUT || lexer_failed(lexer))
            return END_OF_INPUT;
        if (byte == '\r') {
            lexer_end_line(lexer);
            reader->at_line_start = true;
            continue;
        }
        size_t room;
        uint8_t *letters = reader->sink->reserve(reader->sink, &room);
        if (!letters)
            return END_OF_INPUT;
        room = LESSER(room, lexer_available(lexer));
        struct copied copied = lexer->kernels->copy_letters(lexer_text(lexer), room, letters);
        advise_on_letters(&reader->advice, lexer->kernels, letters, copied.letters);
        if (copied.consumed)
            commit(reader, copied.consumed, copied.letters);
        if (copied.consumed < room && lexer_peek(lexer) != '\r')
            return lexer_failed(lexer) ? END_OF_INPUT : lexer_peek(lexer);
    }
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

void read_odd_byte(struct reader *reader, int byte)
{
    if (!is_gap_mark(byte) || reader->layout == LAYOUT_BARE) {
        refuse(reader, byte);
        return;
    }
    size_t room;
    uint8_t *letter = reader->sink->reserve(reader->sink, &room);
    if (letter) {
        *letter = (uint8_t)byte;
        commit(reader, 1, 1);
    }
}
