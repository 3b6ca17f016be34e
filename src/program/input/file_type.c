#include "program/input/file_type.h"

#include <inttypes.h>

#include "library/common/array.h"

#define TITLE_LIMIT 65536

#define SIGNATURE(bytes)         \
    {                            \
        bytes, sizeof(bytes) - 1 \
    }

struct signature {
    const char *bytes;
    size_t size;
};

static const struct {
    struct signature signature;
    enum file_type type;
} binary_formats[] = {
    {SIGNATURE("BAM\1"), FILE_BAM},
    {SIGNATURE("CRAM\2"), FILE_CRAM},
    {SIGNATURE("CRAM\3"), FILE_CRAM},
    {SIGNATURE("CRAM\4"), FILE_CRAM},
};

/* Compression gets here if the build lacks its library, or it lies inside other compression. */
static const struct foreign {
    struct signature signature;
    const char *name, *converter, *more_arguments;
} foreign_formats[] = {
    {SIGNATURE("BZh"), "bzip2", "bzip2 -dc", ""},
    {SIGNATURE("\3757zXZ\0"), "xz", "xz -dc", ""},
    {SIGNATURE("\x28\xb5\x2f\xfd"), "zstd", "zstd -dc", ""},
    {SIGNATURE("\x50\x2a\x4d\x18"), "zstd", "zstd -dc", ""},
    {SIGNATURE("PK\3\4"), "zip", "unzip -p", ""},
    {SIGNATURE("\x1f\x8b"), "gzip inside gzip", "gzip -dc", ""},
    {SIGNATURE("\x43\x27\x41\x1a"), "2bit", "twoBitToFa", " stdout"},
    {SIGNATURE("\x1a\x41\x27\x43"), "2bit", "twoBitToFa", " stdout"},
    {SIGNATURE("LOCUS "), "GenBank", "any2fasta", ""},
    {SIGNATURE("ID   "), "EMBL", "any2fasta", ""},
};

/* Reads only as far as asked, so that a slow pipe is not kept waiting. */
static int byte_at(struct lexer *lexer, size_t index)
{
    kstream_t *stream = &lexer->stream;
    while (index >= (size_t)stream->end) {
        int count = read_for_kstream(stream->f, stream->buf + stream->end,
                                     LESSER(stream->bufsize, LEXER_BUFFER_SIZE - stream->end));
        if (count == 0)
            return END_OF_INPUT;
        stream->end += count;
    }
    return lexer->buffer[index];
}

static bool opens_with(struct lexer *lexer, size_t start, struct signature signature)
{
    for (size_t i = 0; i < signature.size; i++)
        if (byte_at(lexer, start + i) != (uint8_t)signature.bytes[i])
            return false;
    return true;
}

static size_t skip_line_ends(struct lexer *lexer, size_t index)
{
    while (index < TITLE_LIMIT && is_line_end(byte_at(lexer, index)))
        index++;
    return index;
}

/* A SAM line has a name, three numbers and five more fields before its sequence. A long read's
 * CIGAR, the sixth field, can reach past all that is looked at. */
static bool is_alignment_line(struct lexer *lexer, size_t start)
{
    size_t tabs = 0;
    for (size_t i = start; i < TITLE_LIMIT && tabs < 9; i++) {
        int byte = byte_at(lexer, i);
        bool in_number = tabs == 1 || tabs == 3 || tabs == 4;
        if (byte < '\t' || is_line_end(byte) ||
            (in_number && (byte == '\t' ? !isdigit(lexer->buffer[i - 1]) : !isdigit(byte))))
            return false;
        tabs += byte == '\t';
    }
    return tabs >= 5;
}

/* Has the line that starts here a tab with text after it? FASTQ has none in its sequence. */
static bool has_fields(struct lexer *lexer, size_t start)
{
    bool is_after_tab = false;
    for (size_t i = start; i < TITLE_LIMIT; i++) {
        int byte = byte_at(lexer, i);
        if (byte == END_OF_INPUT || is_line_end(byte))
            break;
        if (is_after_tab && !is_blank(byte))
            return true;
        is_after_tab |= byte == '\t';
    }
    return false;
}

/* A FASTQ read may be called PG and have tags, so the line after a header line decides. */
static bool is_sam(struct lexer *lexer, size_t start)
{
    static const struct signature header_lines[] = {
        SIGNATURE("@HD\t"), SIGNATURE("@SQ\t"), SIGNATURE("@RG\t"),
        SIGNATURE("@PG\t"), SIGNATURE("@CO\t"),
    };
    int first = byte_at(lexer, start);
    if (first != '@')
        return first != '>' && !is_comment_mark(first) && is_alignment_line(lexer, start);
    bool is_header_line = false;
    for (size_t i = 0; i < COUNT_OF(header_lines); i++)
        is_header_line |= opens_with(lexer, start, header_lines[i]);
    if (!is_header_line)
        return false;
    size_t next = start;
    while (next < TITLE_LIMIT && (first = byte_at(lexer, next)) != END_OF_INPUT &&
           !is_line_end(first))
        next++;
    next = skip_line_ends(lexer, next);
    first = next < TITLE_LIMIT ? byte_at(lexer, next) : END_OF_INPUT;
    return first == END_OF_INPUT || first == '@' ||
           (first == '+' ? is_alignment_line(lexer, next) : has_fields(lexer, next));
}

const char *alignment_format_name(enum file_type type)
{
    return type == FILE_SAM ? "SAM" : type == FILE_BAM ? "BAM" : type == FILE_CRAM ? "CRAM" : NULL;
}

static bool refuse_foreign(struct lexer *lexer, size_t start)
{
    const struct foreign *found = NULL;
    for (size_t i = 0; i < COUNT_OF(foreign_formats) && !found; i++)
        if (opens_with(lexer, start, foreign_formats[i].signature))
            found = &foreign_formats[i];
    if (found)
        fail_at(lexer->input->diagnostics, &(struct place){.file = lexer->input->place.file},
                "this is %s, not FASTA or FASTQ; convert it: %s FILE%s | abelrun ...", found->name,
                found->converter, found->more_arguments);
    return found != NULL;
}

struct preamble {
    int header; /* '>', '@', or 0 if none came in time */
    uint64_t lines, title_line;
    bool is_binary;
};

static struct preamble find_header(struct lexer *lexer)
{
    struct preamble found = {0};
    bool in_comment = false, only_blanks = true;
    for (size_t i = 0; i <= TITLE_LIMIT; i++) {
        int byte = byte_at(lexer, i), before = i ? lexer->buffer[i - 1] : '\n';
        if (byte == END_OF_INPUT)
            break;
        if ((byte == '>' || byte == '@') && only_blanks) {
            found.header = byte;
            break;
        }
        if (is_line_end(byte)) {
            found.lines += !(byte == '\n' && before == '\r');
            in_comment = false;
            only_blanks = true;
        } else if (!is_blank(byte)) {
            in_comment |= is_line_end(before) && is_comment_mark(byte);
            found.is_binary |= byte < '\t' || (byte > '\r' && byte < ' ');
            only_blanks = false;
            if (!in_comment && !found.title_line)
                found.title_line = found.lines + 1;
        }
    }
    return found;
}

enum file_type detect_file_type(struct lexer *lexer)
{
    struct place *place = &lexer->input->place;
    size_t start = skip_line_ends(lexer, 0);
    for (size_t i = 0; i < COUNT_OF(binary_formats); i++)
        if (opens_with(lexer, start, binary_formats[i].signature))
            return binary_formats[i].type;
    if (is_sam(lexer, start))
        return FILE_SAM;
    if (refuse_foreign(lexer, start))
        return FILE_FASTA;
    struct preamble preamble = find_header(lexer);
    if (!preamble.header || preamble.is_binary)
        return FILE_FASTA;

    if (preamble.title_line)
        warn_at(lexer->input->diagnostics,
                &(struct place){.file = place->file, .line = preamble.title_line},
                "the text above the first header, on line %" PRIu64
                ", was taken for a title and skipped",
                preamble.lines + 1);
    while (place->line <= preamble.lines && !lexer_failed(lexer))
        lexer_skip_line(lexer);
    return preamble.header == '@' ? FILE_FASTQ : FILE_FASTA;
}
