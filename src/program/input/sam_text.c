/* SAM, a line at a time. htslib parses each record, but the letters come from the text: htslib
 * keeps only those that BAM can hold, and would turn U and most amino acids into N. */
#include <errno.h>

#include "library/common/array.h"
#include "program/input/alignment_file.h"
#include "program/support/text.h"

/* Counted from 0. */
#define REFERENCE_FIELD 2
#define SEQUENCE_FIELD 9

/* Returns the first byte of the next line that has any, and makes that line the place. */
static int peek_line(struct lexer *lexer)
{
    while (is_line_end(lexer_peek(lexer)))
        lexer_end_line(lexer);
    return lexer_peek(lexer);
}

/* Leaves the line's end, so that errors still name this line. */
static bool read_line(struct alignment_file *file)
{
    struct lexer *lexer = file->lexer;
    ks_clear(&file->line);
    for (int byte; (byte = lexer_peek(lexer)) != END_OF_INPUT && !is_line_end(byte);) {
        if (byte == '\0')
            return LEXER_FAIL(lexer, "a NUL byte in a SAM line; the file is damaged");
        size_t count = 1 + lexer->kernels->span_between(lexer_text(lexer) + 1,
                                                        lexer_available(lexer) - 1, ' ', UINT8_MAX);
        if (!require_memory(lexer->input->diagnostics,
                            kputsn((const char *)lexer_text(lexer), count, &file->line) >= 0))
            return false;
        lexer_take(lexer, count, false);
    }
    return !lexer_failed(lexer);
}

static bool read_header_line(struct alignment_file *file)
{
    if (!read_line(file))
        return false;
    const char *line = file->line.s;
    errno = 0;
    return (file->line.l >= 3 && isalpha((uint8_t)line[1]) && isalpha((uint8_t)line[2]) &&
            (line[3] == '\t' || !line[3]) &&
            (!is_needed_header_line(file, line) ||
             sam_hdr_add_lines(file->header, line, file->line.l) == 0)) ||
           fail_damaged(file, "header");
}

bool sam_text_open(struct alignment_file *file)
{
    struct diagnostics *diagnostics = file->lexer->input->diagnostics;
    if (!require_memory(diagnostics, (file->header = sam_hdr_init()) != NULL))
        return false;
    while (peek_line(file->lexer) == '@')
        if (!read_header_line(file))
            return false;
    /* Without any sequence in the header, htslib refuses aligned reads. With this one, which no
     * read can name, it takes them for unaligned. */
    return sam_hdr_nref(file->header) > 0 ||
           require_memory(diagnostics, sam_hdr_add_line(file->header, "SQ", "SN", NO_SEQUENCE, "LN",
                                                        "1", NULL) == 0);
}

/* NULL if the line lacks it, or has '*' for it. */
static const char *field_of(const struct alignment_file *file, int number)
{
    const char *field = file->line.s;
    for (int i = 0; i < number && field; i++)
        if ((field = strchr(field, '\t')))
            field++;
    return field && !starts_with(field, "*\t") ? field : NULL;
}

static bool copy_letters(struct alignment_file *file)
{
    const char *field = field_of(file, SEQUENCE_FIELD);
    size_t length = field ? strcspn(field, "\t") : 0;
    if (!require_memory(file->lexer->input->diagnostics,
                        kputsn(field ? field : "", length, ks_clear(&file->letters)) >= 0))
        return false;
    to_upper_case(file->letters.s, length);
    return true;
}

static bool check_letters(struct alignment_file *file)
{
    for (size_t i = 0; i < file->letters.l; i++) {
        int letter = (uint8_t)file->letters.s[i];
        if ((letter < 'A' || letter > 'Z') && !is_gap_mark(letter))
            return LEXER_FAIL(file->lexer, "byte %zu of the SAM record's sequence is not a letter",
                              i + 1);
    }
    return true;
}

bool sam_text_next(struct alignment_file *file)
{
    if (peek_line(file->lexer) == END_OF_INPUT || !read_line(file) || !copy_letters(file))
        return false;
    const char *sequence = field_of(file, REFERENCE_FIELD);
    file->names_sequence = sequence != NULL;
    errno = 0;
    if (sam_parse1(&file->line, file->header, file->read) < 0)
        return fail_damaged(file, "record");
    /* htslib forgets the sequence of a read at position 0. It has ended that field with a NUL. */
    if (sequence && file->read->core.tid < 0)
        file->read->core.tid = GREATER(-1, sam_hdr_name2tid(file->header, sequence));
    return check_letters(file);
}
