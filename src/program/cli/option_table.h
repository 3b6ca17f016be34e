/* The table of options, which the parser and the help both read. */
#ifndef ABELRUN_OPTION_TABLE_H
#define ABELRUN_OPTION_TABLE_H

#include "program/cli/invocation.h"
#include "program/support/text.h"

enum option_id {
    OPTION_VECTOR,
    OPTION_MOTIF,
    OPTION_BOTH_STRANDS,
    OPTION_LIBRARY,
    OPTION_PARTIAL,
    OPTION_PERIOD,
    OPTION_LOCI,
    OPTION_REVERSALS,
    OPTION_EXACT,
    OPTION_KIND,
    OPTION_SPACER,
    OPTION_MIN_IDENTITY,
    OPTION_MIN_SCORE,
    OPTION_BACKGROUND,
    OPTION_MIN_COPIES,
    OPTION_MIN_LENGTH,
    OPTION_ALL,
    OPTION_CANDIDATES,
    OPTION_ANCHORED,
    OPTION_ALPHABET,
    OPTION_LETTERS,
    OPTION_SKIP_MASKED,
    OPTION_ALIGNED,
    OPTION_MIN_MAPQ,
    OPTION_EXCLUDE_FLAGS,
    OPTION_REFERENCE,
    OPTION_SHUFFLE,
    OPTION_KEEP_PAIRS,
    OPTION_CONTROL,
    OPTION_SEED,
    OPTION_REGION,
    OPTION_REGIONS_FILE,
    OPTION_ONE_BASED,
    OPTION_HAPLOID,
    OPTION_OUTPUT,
    OPTION_FORMAT,
    OPTION_ADD,
    OPTION_WINDOW,
    OPTION_GAP,
    OPTION_REACH,
    OPTION_HEADER,
    OPTION_INDEX,
    OPTION_HARD,
    OPTION_UNMASK,
    OPTION_FULL,
    OPTION_COLOR,
    OPTION_FAMILIES,
    OPTION_STATS,
    OPTION_REPORT,
    OPTION_THREADS,
    OPTION_ENGINE,
    OPTION_QUIET,
    OPTION_PROGRESS,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_COUNT
};

struct option_entry {
    const char *name;
    char letter;       /* or 0 */
    unsigned commands; /* the bits of those that take it */
    const char *value; /* its name in the help; NULL if the option takes none */
    const char *help;
    const char *help_for_loci, *help_for_reversals, *help_for_measure; /* if they differ */
};

extern const struct option_entry option_table[OPTION_COUNT];

static inline bool has_option(const struct invocation *invocation, enum option_id id)
{
    return invocation->given >> id & 1;
}

/* The words that an option takes, by index; NULL past the last, or if it takes any text. */
const char *option_choice(enum option_id id, size_t index);
/* "a, b or c": those that a command can use, or with NULL all. */
struct short_text option_choices(enum option_id id, const struct command *command);

#endif
