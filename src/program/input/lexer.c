#include "program/input/lexer.h"

void lexer_init(struct lexer *lexer, struct input *input, const struct kernels *kernels,
                size_t read_size)
{
    lexer->input = input;
    lexer->kernels = kernels;
    lexer->stream.buf = lexer->buffer;
    lexer->stream.bufsize = LEXER_BUFFER_SIZE;
    if (read_size > 0 && read_size < LEXER_BUFFER_SIZE)
        lexer->stream.bufsize = (int)read_size & (LEXER_BUFFER_SIZE - 1); /* fits the bit-field */
}

void lexer_begin(struct lexer *lexer, struct source *source)
{
    lexer->stream.begin = lexer->stream.end = 0;
    lexer->stream.is_eof = 0;
    lexer->stream.f = source;
    lexer->input->place.line = 1;
}

void lexer_end_line(struct lexer *lexer)
{
    int first = lexer_peek(lexer);
    lexer_take(lexer, 1, false);
    if (first == '\r' && lexer_peek(lexer) == '\n')
        lexer_take(lexer, 1, false);
    lexer->input->place.line++;
}

static size_t span(const struct lexer *lexer, uint8_t low, uint8_t high)
{
    return lexer->kernels->span_between(lexer_text(lexer), lexer_available(lexer), low, high);
}

uint64_t lexer_skip_between(struct lexer *lexer, uint8_t low, uint8_t high)
{
    uint64_t total = 0;
    for (int byte; (byte = lexer_peek(lexer)) >= low && byte <= high;) {
        size_t count = span(lexer, low, high);
        lexer_take(lexer, count, false);
        total += count;
    }
    return total;
}

void lexer_skip_line(struct lexer *lexer)
{
    for (;;) {
        lexer_skip_between(lexer, '\r' + 1, UINT8_MAX);
        int byte = lexer_peek(lexer);
        if (is_line_end(byte))
            lexer_end_line(lexer);
        else if (byte == '\0') /* a zeroed stretch of a disk would swallow whole records here */
            LEXER_FAIL(lexer, "a NUL byte in a header or comment line; the file is damaged");
        if (is_line_end(byte) || byte <= '\0')
            return;
        lexer_take(lexer, 1, false);
    }
}

void lexer_read_name(struct lexer *lexer, char name[MAX_NAME_LENGTH + 1])
{
    lexer_skip_blanks(lexer);
    size_t length = 0;
    for (int byte;
         (byte = lexer_peek(lexer)) > '\0' && byte != ' ' && (byte < '\t' || byte > '\r');) {
        size_t count = byte > ' ' ? span(lexer, ' ' + 1, UINT8_MAX) : 1;
        if (count > MAX_NAME_LENGTH - length) {
            LEXER_FAIL(lexer,
                       "the record name is over the limit of 64 KiB; a line break or a space "
                       "may be missing after it");
            break;
        }
        memcpy(name + length, lexer_text(lexer), count);
        length += count;
        lexer_take(lexer, count, false);
    }
    name[length] = '\0';
}

bool lexer_skip_mark(struct lexer *lexer)
{
    for (const char *mark = "\xef\xbb\xbf"; *mark; mark++) {
        if (lexer_peek(lexer) != (uint8_t)*mark)
            return false;
        lexer->stream.begin++;
    }
    return true;
}
