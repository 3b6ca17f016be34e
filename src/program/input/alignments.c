#include "program/input/alignments.h"

#include "library/common/array.h"
#include "program/input/alignment_index.h"
#include "program/input/reference.h"

#define LONGEST_READ_NAME 254

struct alignments {
    struct record_stream stream;
    struct advice *advice;
    struct alignment_file streamed, *file; /* or else that of the index */
    struct aligned *aligned;               /* or NULL */
    struct alignment_index *index;         /* or NULL */
    struct reference reference;
    char name[LONGEST_READ_NAME + sizeof "/1"];
};

static bool read_next(struct alignments *alignments)
{
    struct alignment_file *file = alignments->file;
    if (alignments->index)
        return alignment_index_next(alignments->index);
    file->lexer->input->place.record++;
    if (file->type == FILE_SAM ? sam_text_next(file) : bam_file_next(file))
        return true;
    if (alignments->aligned)
        aligned_end(alignments->aligned, file);
    return false;
}

static bool is_wanted(struct alignments *alignments)
{
    struct alignment_file *file = alignments->file;
    if (alignments->aligned)
        return aligned_selects(alignments->aligned, file);
    return !(file->read->core.flag & (BAM_FSECONDARY | BAM_FSUPPLEMENTARY)) &&
           stored_length(file) > 0;
}

static bool name_read(struct alignments *alignments)
{
    const bam1_t *read = alignments->file->read;
    const char *name = bam_get_qname(read);
    const unsigned mate = mate_number(read);
    size_t length = strcspn(name, " \t\n\v\f\r");
    if (length == 0 || length > LONGEST_READ_NAME)
        return LEXER_FAIL(alignments->file->lexer, "the read's name is not valid");
    memcpy(alignments->name, name, length);
    memcpy(alignments->name + length,
           name[length] || !mate ? "\0\0"
           : mate == 1           ? "/1"
                                 : "/2",
           sizeof "/1");
    return true;
}

static const struct place *next_record(struct record_stream *stream)
{
    struct alignments *alignments = (struct alignments *)stream;
    struct alignment_file *file = alignments->file;
    struct input *input = file->lexer->input;
    do {
        input->place.name = NULL;
        if (lexer_failed(file->lexer) || !read_next(alignments))
            return NULL;
        /* With --aligned any read can be at fault, so each is named. */
        input->place.name = alignments->aligned ? bam_get_qname(file->read) : NULL;
    } while (!is_wanted(alignments));
    if (lexer_failed(file->lexer) || (file->type != FILE_SAM && !bam_file_unpack(file)) ||
        !name_read(alignments))
        return NULL;
    input->place.name = alignments->name;
    if (!apply_reference(&alignments->reference, file) ||
        (alignments->aligned && !aligned_push(alignments->aligned, file, alignments->name)))
        return NULL;
    if (!alignments->aligned)
        advise_on_name(alignments->advice, input, false, false);
    stream->position = 0;
    return &input->place;
}

static bool has_letters(struct record_stream *stream)
{
    return stream->position < ((struct alignments *)stream)->file->letters.l;
}

static uint8_t complement(uint8_t letter)
{
    static const char of_a_to_z[] = "TVGHEFCDIJMLKNOPQYSAABWXRZ";
    return letter >= 'A' && letter <= 'Z' ? (uint8_t)of_a_to_z[letter - 'A'] : letter;
}

/* A read on the reverse strand is stored as its reverse complement. */
static size_t take_letters(struct record_stream *stream, uint8_t *letters, size_t room)
{
    struct alignments *alignments = (struct alignments *)stream;
    const struct alignment_file *file = alignments->file;
    const uint8_t *stored = (const uint8_t *)file->letters.s;
    size_t first = stream->position, last = file->letters.l - 1,
           count = LESSER(room, last + 1 - first);
    if (bam_is_rev(file->read) && !alignments->aligned)
        for (size_t i = 0; i < count; i++)
            letters[i] = complement(stored[last - first - i]);
    else
        memcpy(letters, stored + first, count);
    abelrun_sample_add(&alignments->advice->letters, file->lexer->kernels, letters, count);
    stream->position += count;
    return count;
}

struct record_stream *alignments_open(struct lexer *lexer, struct advice *advice,
                                      enum file_type type, const struct opening *opening)
{
    struct diagnostics *diagnostics = lexer->input->diagnostics;
    struct aligned *aligned = opening->aligned;
    struct alignments *alignments = malloc(sizeof *alignments);
    if (!require_memory(diagnostics, alignments != NULL))
        return NULL;
    struct alignment_file *file = &alignments->streamed;
    *alignments =
        (struct alignments){{next_record, has_letters, take_letters},
                            advice,
                            {lexer, type, opening->reference, aligned != NULL, .read = bam_init1()},
                            file,
                            aligned};
    if (require_memory(diagnostics, file->read != NULL) &&
        (type == FILE_SAM ? sam_text_open(file) : bam_file_open(file)) && aligned &&
        aligned_begin(aligned, file) &&
        (alignments->index = alignment_index_open(opening->path, file, aligned)))
        alignments->file = alignment_index_file(alignments->index);
    if (!diagnostics->failed)
        return &alignments->stream;
    alignments_close(&alignments->stream);
    return NULL;
}

void alignments_close(struct record_stream *stream)
{
    struct alignments *alignments = (struct alignments *)stream;
    if (!alignments)
        return;
    alignments->streamed.lexer->input->place.name = NULL;
    alignment_index_close(alignments->index);
    alignment_file_release(&alignments->streamed);
    reference_free(&alignments->reference);
    free(alignments);
}
