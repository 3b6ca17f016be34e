/* An open SAM, BAM or CRAM file and its current record. Failures go to the lexer's diagnostics. */
#ifndef ABELRUN_ALIGNMENT_FILE_H
#define ABELRUN_ALIGNMENT_FILE_H

#include <htslib/sam.h>

#include "program/input/file_type.h"

/* The only sequence of a SAM header that has none. */
#define NO_SEQUENCE "*"
/* The bits of bam_cigar_type(). */
#define CONSUMES_READ 1
#define CONSUMES_REFERENCE 2

struct alignment_file {
    struct lexer *lexer;
    enum file_type type;
    const char *reference; /* the --reference, or NULL */
    bool needs_tags;
    sam_hdr_t *header;
    bam1_t *read;
    kstring_t letters; /* of the read as it is stored, in upper case */

    /* BAM or CRAM. */
    htsFile *binary;
    char pairs[UINT8_MAX + 1][2]; /* the letters of each byte, once they are needed */

    /* SAM. */
    kstring_t line;
    bool names_sequence; /* of the reference, which htslib forgets if the header lacks it */
};

static inline bool is_aligned(const bam1_t *read)
{
    return !(read->core.flag & BAM_FUNMAP) && read->core.tid >= 0 && read->core.pos >= 0;
}

/* 1 or 2, or 0 if the read is not one of two mates. */
static inline unsigned mate_number(const bam1_t *read)
{
    const unsigned mates =
        read->core.flag & BAM_FPAIRED ? read->core.flag & (BAM_FREAD1 | BAM_FREAD2) : 0;
    return mates == BAM_FREAD1 ? 1 : mates == BAM_FREAD2 ? 2 : 0;
}

/* The letters of the current read, whether or not they are spelt out yet. */
static inline size_t stored_length(const struct alignment_file *file)
{
    return file->type == FILE_SAM ? file->letters.l : (size_t)file->read->core.l_qseq;
}

static inline bool is_clip(uint32_t operation)
{
    return bam_cigar_op(operation) == BAM_CSOFT_CLIP || bam_cigar_op(operation) == BAM_CHARD_CLIP;
}

/* Other lines are never parsed, since tools write many that htslib refuses. */
bool is_needed_header_line(const struct alignment_file *file, const char *line);
bool is_circular(const struct alignment_file *file, int sequence);

bool sam_text_open(struct alignment_file *file);
/* False at the end, and on failure. */
bool sam_text_next(struct alignment_file *file);

bool bam_file_open(struct alignment_file *file);
/* For a `binary` that is open: reads the header and makes ready to decode. */
bool bam_file_begin(struct alignment_file *file);
/* Spells out the read that htslib has decoded. Many are not wanted, so reading leaves that undone.
 */
bool bam_file_unpack(struct alignment_file *file);
bool bam_file_next(struct alignment_file *file);
void bam_file_close(struct alignment_file *file);
/* Closes it too. */
void alignment_file_release(struct alignment_file *file);

/* `part` is "header" or "record". It tells lack of memory by errno, so clear that first. */
bool fail_damaged(const struct alignment_file *file, const char *part);

#endif
