/* An open SAM, BAM or CRAM file and its current record. Failures go to the lexer's diagnostics. */
#ifndef ABELRUN_ALIGNMENT_FILE_H
#define ABELRUN_ALIGNMENT_FILE_H

#include <htslib/sam.h>

#include "program/input/file_type.h"

struct alignment_file {
    struct lexer *lexer;
    enum file_type type;
    const char *reference; /* the --reference, or NULL */
    sam_hdr_t *header;
    bam1_t *read;
    kstring_t letters; /* of the read as it is stored, in upper case */

    htsFile *binary; /* BAM or CRAM */

    kstring_t line; /* SAM */
};

bool sam_text_open(struct alignment_file *file);
/* False at the end, and on failure. */
bool sam_text_next(struct alignment_file *file);

bool bam_file_open(struct alignment_file *file);
bool bam_file_next(struct alignment_file *file);
void bam_file_close(struct alignment_file *file);

/* `part` is "header" or "record". It tells lack of memory by errno, so clear that first. */
bool fail_damaged(const struct alignment_file *file, const char *part);

#endif
