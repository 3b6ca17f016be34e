/* A command line, read and checked. */
#ifndef ABELRUN_INVOCATION_H
#define ABELRUN_INVOCATION_H

#include "library/common/settings.h"
#include "program/output/format.h"
#include "program/support/request.h"

#define DEFAULT_WINDOW 10000
#define DEFAULT_GAP 1000
#define DEFAULT_REACH 1000
#define MOST_REACH 10000000
#define DEFAULT_THREADS 1
#define MEASURE_MIN_MAPQ 1
#define MOST_THREADS 1024

#define FILES_HELP \
    "FILE is FASTA, FASTQ, SAM, BAM or CRAM, compressed or not; the default is stdin."

enum colouring {
    COLOUR_AUTO,
    COLOUR_ALWAYS,
    COLOUR_NEVER
};

struct invocation {
    const struct command *command;
    struct request request;
    struct settings settings; /* made from the request's options */
    uint64_t given;           /* a bit for each option on the command line */

    const char *output;                                /* a path */
    const char *stats, *report, *families, *reference; /* paths, or NULL */
    const struct format *format;
    struct field_list fields;
    uint64_t window, gap, threads;
    enum colouring colouring;
};

enum command_bit {
    FIND = 1,
    SCAN = 2,
    SHOW = 4,
    MASK = 8,
    LOCI = 16,
    REVERSALS = 32,
    MEASURE = 64
};

struct command {
    const char *name;
    enum command_bit bit;
    const struct search_kind *search; /* when no option chooses another */
    const char *summary, *synopsis, *description, *example;

    /* Checks and completes what is the command's own. Operands arrive as the request's files. */
    bool (*complete)(struct invocation *, struct diagnostics *);
    /* What writes its output, if that is not a format. NULL if out of memory. */
    struct consumer *(*new_consumer)(const struct invocation *, struct writer *);
};

extern const struct command find_command, scan_command, loci_command, reversals_command,
    measure_command, show_command, mask_command;
extern const struct command *const commands[]; /* ends with NULL */

#endif
