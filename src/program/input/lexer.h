/* Lines and words over htslib's kstream buffer. The kseq record layer above that is not used: it
 * holds whole records and passes broken ones. */
#ifndef ABELRUN_LEXER_H
#define ABELRUN_LEXER_H

#include <htslib/kseq.h>

#include "library/kernels/kernels.h"
#include "program/input/bytes/source.h"
#include "program/input/record_stream.h"
#include "program/support/klib.h"

#define END_OF_INPUT (-1)
#define LEXER_BUFFER_SIZE (1 << 17)
#define MAX_NAME_LENGTH 65536

/* Never negative, which would make the stream loop: failures are in the diagnostics. */
static inline int read_for_kstream(struct source *source, unsigned char *bytes, int size)
{
    return (int)source_read(source, bytes, (size_t)size);
}

KLIB(KSTREAM_INIT2(static inline klib_unused, struct source *, read_for_kstream,
                   LEXER_BUFFER_SIZE)) // NOLINT

struct lexer {
    kstream_t stream; /* not from ks_init(), which neither checks malloc nor leaves slack */
    struct input *input;
    const struct kernels *kernels;
    struct tap tap;
    uint8_t buffer[LEXER_BUFFER_SIZE + KERNEL_SLACK];
};

#define LEXER_FAIL(lexer, ...) \
    fail_at((lexer)->input->diagnostics, &(lexer)->input->place, __VA_ARGS__)

static inline bool lexer_failed(const struct lexer *lexer)
{
    return lexer->input->diagnostics->failed;
}

/* The next byte, not taken. After it, at least that byte is available. */
static inline int lexer_peek(struct lexer *lexer)
{
    if (lexer->stream.begin < lexer->stream.end)
        return lexer->buffer[lexer->stream.begin];
    int byte = ks_getc(&lexer->stream);
    lexer->stream.begin = 0;
    return byte;
}

static inline const uint8_t *lexer_text(const struct lexer *lexer)
{
    return lexer->buffer + lexer->stream.begin;
}

static inline size_t lexer_available(const struct lexer *lexer)
{
    return (size_t)(lexer->stream.end - lexer->stream.begin);
}

static inline void lexer_take(struct lexer *lexer, size_t count, bool is_sequence)
{
    if (lexer->tap.text)
        lexer->tap.text(lexer->tap.context, lexer_text(lexer), count, is_sequence);
    lexer->stream.begin += (int)count;
}

static inline bool is_line_end(int byte)
{
    return byte == '\n' || byte == '\r';
}

static inline bool is_blank(int byte)
{
    return byte == ' ' || byte == '\t';
}

static inline bool is_comment_mark(int byte)
{
    return byte == ';' || byte == '#' || byte == '!';
}

/* Punctuation in a sequence takes up a position, as a gap does. */
static inline bool is_gap_mark(int byte)
{
    return ispunct(byte) && byte != '>';
}

/* Takes blanks, and returns the byte after them. */
static inline int lexer_skip_blanks(struct lexer *lexer)
{
    while (is_blank(lexer_peek(lexer)))
        lexer_take(lexer, 1, false);
    return lexer_peek(lexer);
}

/* `read_size` is the most to read at once; 0 is the default. */
void lexer_init(struct lexer *lexer, struct input *input, const struct kernels *kernels,
                size_t read_size);
void lexer_begin(struct lexer *lexer, struct source *source);

/* Takes the next LF, CR or CR LF. */
void lexer_end_line(struct lexer *lexer);
/* Takes the rest of the line and its end. */
void lexer_skip_line(struct lexer *lexer);
/* Takes the bytes in [low, high] that come next, and returns how many. */
uint64_t lexer_skip_between(struct lexer *lexer, uint8_t low, uint8_t high);
/* Takes blanks and a word, which may be empty, and stores it with a NUL. */
void lexer_read_name(struct lexer *lexer, char name[MAX_NAME_LENGTH + 1]);
/* Takes the byte-order mark that joining files leaves at the start of a line; false if none is
 * next, though what began like one is then lost. */
bool lexer_skip_mark(struct lexer *lexer);

#endif
