/* libabelrun: abelian runs in a stream of letters.
 *
 * A run is a head, two or more blocks that are anagrams of each other, and a tail. Coordinates are
 * 0-based and half-open. A locus would be one run but for mutations.
 *
 *   abelrun_detector   one vector; each run is reported as soon as it ends
 *   abelrun_search     many vectors, every vector of some periods, or loci; results come sorted
 *
 * The library never prints, never exits and has no global state. Different objects may be used
 * from different threads at once. Nothing that you pass in is kept, except a callback's context.
 */
#ifndef ABELRUN_H
#define ABELRUN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define ABELRUN_API __attribute__((visibility("default")))
#else
#define ABELRUN_API
#endif

/* Marks results that must not be ignored. Define it as nothing to do without the warning. */
#ifndef ABELRUN_MUST_USE
#if defined(__GNUC__)
#define ABELRUN_MUST_USE __attribute__((warn_unused_result))
#else
#define ABELRUN_MUST_USE
#endif
#endif

#define ABELRUN_VERSION "0.6.0"
/* For #if: major * 1000000 + minor * 1000 + patch. Release 0.1.0 does not define it. */
#define ABELRUN_VERSION_NUMBER 6000

#define ABELRUN_LETTERS 26                     /* A to Z */
#define ABELRUN_MAX_PERIOD 1000000             /* letters in a block */
#define ABELRUN_MAX_ALL_PERIODS_LENGTH 1000000 /* letters in a record searched for all periods */

/* The version of the library that is linked. The string is static. */
ABELRUN_API const char *abelrun_version(void);

/* ---- Status ---- */

/* Later releases may add values: take anything but ABELRUN_OK as a failure. */
typedef enum abelrun_status {
    ABELRUN_OK = 0,
    ABELRUN_STOPPED = 1, /* the callback asked to stop */
    ABELRUN_NO_MEMORY = 2,
    ABELRUN_BAD_ARGUMENT = 3,
    ABELRUN_BAD_VECTOR = 4,
    ABELRUN_NOT_IN_ALPHABET = 5,
    ABELRUN_PERIOD_TOO_LARGE = 6,
    ABELRUN_RECORD_TOO_LONG = 7,
    ABELRUN_ENGINE_UNAVAILABLE = 8,
    ABELRUN_NO_ALIGNMENT = 9
} abelrun_status;

/* A short phrase in English. The string is static. */
ABELRUN_API const char *abelrun_status_text(abelrun_status status);

/* ---- Engines ---- */

/* All engines give the same runs. */
typedef enum abelrun_engine {
    ABELRUN_ENGINE_AUTO = 0,  /* the fastest that this CPU can run */
    ABELRUN_ENGINE_PAPER = 1, /* the published algorithm; for given vectors only */
    ABELRUN_ENGINE_PORTABLE = 2,
    ABELRUN_ENGINE_AVX2 = 3,
    ABELRUN_ENGINE_AVX512 = 4,
    ABELRUN_ENGINE_NEON = 5
} abelrun_engine;

/* A static string such as "avx2", or NULL past the last engine. */
ABELRUN_API const char *abelrun_engine_name(abelrun_engine engine);
ABELRUN_API bool abelrun_engine_available(abelrun_engine engine);
/* The engine that ABELRUN_ENGINE_AUTO stands for on this CPU. */
ABELRUN_API abelrun_engine abelrun_engine_best(void);

/* ---- Kinds ---- */

/* What a result is. Later releases may add values. */
typedef enum abelrun_kind {
    ABELRUN_KIND_RUN = 0,        /* an exact abelian run */
    ABELRUN_KIND_TANDEM = 1,     /* a locus whose blocks are copies of one motif */
    ABELRUN_KIND_SHUFFLED = 2,   /* a locus whose blocks only have equal counts */
    ABELRUN_KIND_MIRROR = 3,     /* a reversal in which some copies are reversed */
    ABELRUN_KIND_INVERTED = 4,   /* one in which they are reversed and complemented */
    ABELRUN_KIND_EXACT = 5,      /* as a run_kind: its blocks are all the same word */
    ABELRUN_KIND_COMPOSITION = 6 /* as a run_kind: it has under 20 bits against its own letters */
} abelrun_kind;

/* What explains a run is the first of these that holds. It is tandem if half of it or more lies in
 * the tandem loci of a search by default, and shuffled if nothing else holds. */
#define ABELRUN_ALL_RUN_KINDS                                                                \
    (1U << ABELRUN_KIND_EXACT | 1U << ABELRUN_KIND_TANDEM | 1U << ABELRUN_KIND_COMPOSITION | \
     1U << ABELRUN_KIND_SHUFFLED)

/* What became of a candidate for a locus. Later releases may add values. */
typedef enum abelrun_verdict {
    ABELRUN_VERDICT_NONE = 0,         /* the result is no candidate */
    ABELRUN_VERDICT_CHOSEN = 1,       /* some or all of it is a locus */
    ABELRUN_VERDICT_OUTSCORED = 2,    /* other explanations of its letters save more */
    ABELRUN_VERDICT_HIGHER_ORDER = 3, /* its motif is a repeat of a shorter one */
    ABELRUN_VERDICT_LETTER_PAIRS = 4, /* its own pairs of letters explain its counts */
    ABELRUN_VERDICT_COMPOSITION = 5,  /* the frequencies of its letters explain it better */
    ABELRUN_VERDICT_UNWANTED = 6      /* its motif is none of those that were asked for */
} abelrun_verdict;

/* ---- Options ---- */

#define ABELRUN_DNA NULL /* A, C, G and T, with U read as T, scored against genomic backgrounds */
#define ABELRUN_PROTEIN "ACDEFGHIKLMNPQRSTVWY"

typedef struct abelrun_period_range {
    uint32_t first;
    uint32_t last; /* included */
} abelrun_period_range;

/* Results of these periods need so many copies. */
typedef struct abelrun_copies_rule {
    abelrun_period_range periods;
    uint64_t min_copies;
} abelrun_copies_rule;

#define ABELRUN_MAX_COPIES_RULES 64

/* What a run's score takes to be chance. docs/score.md defines both. */
typedef enum abelrun_background {
    ABELRUN_BACKGROUND_FITTED, /* letters drawn as in the genome that suits the run best */
    ABELRUN_BACKGROUND_OWN /* a shuffle of the run's own letters, so composition earns nothing */
} abelrun_background;

/* Start from abelrun_options_init(); pass NULL for the defaults. Later releases may append
 * fields, which then take their defaults in programs compiled before them. */
typedef struct abelrun_options {
    size_t size;           /* set by abelrun_options_init() */
    const char *letters;   /* the alphabet: ABELRUN_DNA (default), or any of A-Z in either case */
    abelrun_engine engine; /* default ABELRUN_ENGINE_AUTO */
    bool skip_masked;      /* lower case is outside the alphabet; default false */
    bool anchored;         /* report anchored runs in place of runs; default false */
    bool keep_redundant; /* keep redundant runs, or the loci inside a longer unit; default false */
    double min_score;    /* in bits; default 0. For discovery in a genome, 25 is a good start */
    uint64_t min_copies; /* default 2 */
    uint64_t min_length; /* default 0 */

    /* For loci only. */
    double min_identity; /* in percent; default 0 */
    /* Search for tandem loci of these motifs, in any rotation, and of the relatives of long ones.
     * DNA may have IUPAC codes, and other alphabets X for any letter. Default none. */
    const char *const *motifs;
    size_t motif_count;
    bool both_strands; /* and of their reverse complements; default false */
    abelrun_kind kind; /* only loci of this kind; default 0, for both */
    bool candidates;   /* report what the loci were chosen from, in their place; default false */

    /* For every search. Their periods may not overlap, and the others need min_copies. */
    const abelrun_copies_rule *copies_rules;
    size_t copies_rule_count;

    /* Give each locus its alignment, which takes memory in proportion to its edits; default false.
     */
    bool alignments;

    abelrun_background background; /* for runs only; default ABELRUN_BACKGROUND_FITTED */
    /* For reversals, which also take min_identity and kind: the most letters between two copies;
     * default 100. */
    uint32_t max_spacer;

    /* For loci with motifs; both default false. The first also reports a match with under two
     * copies if the record's end, or a gap, cuts it short. The second also reports the loci of
     * other short motifs of a given one's period that lie near its own, with a motif_number of 0.
     */
    bool partial, variants;

    /* For a search of runs: some of ABELRUN_ALL_RUN_KINDS. Each run then gets its run_kind, and
     * only those of these kinds are reported. It adds less time than a search for loci. Default 0.
     */
    unsigned run_kinds;
} abelrun_options;

#define abelrun_options_init(options) abelrun_options_init_sized((options), sizeof *(options))
ABELRUN_API void abelrun_options_init_sized(abelrun_options *options, size_t size);

/* ---- Vectors ---- */

/* A Parikh vector: counts['G' - 'A'] is the number of G in a block. */
typedef struct abelrun_vector {
    uint32_t counts[ABELRUN_LETTERS];
} abelrun_vector;

#define ABELRUN_VECTOR_TEXT_SIZE 288 /* holds any vector's text with its NUL */

/* Reads "A2C1G1" or "A=2,C=1,G=1", in either case. */
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_vector_parse(abelrun_vector *vector,
                                                                 const char *text);
/* Counts the letters of a word: "CAG" gives A1C1G1. */
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_vector_from_motif(abelrun_vector *vector,
                                                                      const char *motif);
/* Checks a vector against the alphabet and the period limit; for DNA, moves U's count to T. */
ABELRUN_API ABELRUN_MUST_USE abelrun_status
abelrun_vector_normalize(abelrun_vector *vector, const abelrun_options *options);
/* Writes "A2C1G1" and a NUL, leaving zero counts out. Returns the length. */
ABELRUN_API size_t abelrun_vector_format(const abelrun_vector *vector,
                                         char text[ABELRUN_VECTOR_TEXT_SIZE]);
ABELRUN_API uint64_t abelrun_vector_period(const abelrun_vector *vector);
/* Swaps A with T and C with G. */
ABELRUN_API abelrun_vector abelrun_vector_complement(const abelrun_vector *vector);
/* Like strcmp: at the first letter whose counts differ, the larger count sorts first. */
ABELRUN_API int abelrun_vector_compare(const abelrun_vector *left, const abelrun_vector *right);

/* ---- Alignments ---- */

/* What a step of an alignment does. Later releases may add values. */
typedef enum abelrun_operation {
    ABELRUN_MATCH = '=',        /* letters that equal their columns of the motif */
    ABELRUN_ALLOWED = 'V',      /* letters that differ, but fit the given motif's IUPAC code or X */
    ABELRUN_SUBSTITUTION = 'X', /* other letters of the alphabet */
    ABELRUN_UNKNOWN = 'M',      /* positions outside the alphabet, each in a column */
    ABELRUN_INSERTION = 'I',    /* letters without a column */
    ABELRUN_DELETION = 'D',     /* columns without a letter */
    ABELRUN_JUMP_BACK = 'B'     /* goes so many columns back, since their letters come twice */
} abelrun_operation;

/* This struct will not grow. */
typedef struct abelrun_step {
    uint32_t length;
    char operation; /* an abelrun_operation */
    uint8_t level;  /* of errors, at which it is scored: from 0, for nearly exact, on */
} abelrun_step;

/* A locus from its start to its end, against its motif repeated without end. In a shuffled locus a
 * letter matches if its block needs it, and an edit may stand anywhere in its block. Later releases
 * may append fields. */
typedef struct abelrun_alignment {
    const abelrun_step *steps;
    size_t step_count;
    uint32_t first_column; /* of the motif, counted from 0 */
    /* The letters of every step that is no match, in order, and a NUL. An outside position is N in
     * DNA, and otherwise X. */
    const char *letters;
} abelrun_alignment;

/* A copy that lasts until it is freed; NULL if out of memory. */
ABELRUN_API abelrun_alignment *abelrun_alignment_copy(const abelrun_alignment *alignment);
ABELRUN_API void abelrun_alignment_free(abelrun_alignment *alignment);

/* ---- Runs ---- */

/* One copy in a reversal. This struct will not grow. */
typedef struct abelrun_copy {
    uint64_t start, end; /* counted from the reversal's start */
    char orientation;    /* '+' if it reads as the first does, and otherwise '-' */
} abelrun_copy;

/* A run, a locus or a reversal. end - start == head + copies * period + tail, but for insertions,
 * deletions and spacers. Later releases may append fields. */
typedef struct abelrun_run {
    uint64_t start;
    uint64_t end;
    uint64_t copies;
    uint64_t score_tenths; /* bits times ten, rounded half up */
    uint32_t head;
    uint32_t tail;
    uint32_t period;
    abelrun_vector vector;

    /* The rest is 0 in a run. */
    abelrun_kind kind;
    /* Of a tandem locus or a reversal: `period` letters and a NUL, as they read from start + head.
     * It lasts until the callback returns. */
    const char *motif;
    uint16_t identity_tenths; /* percent times ten, rounded down: 1000 only if exact */
    char strand;              /* '+' or '-' with both_strands, and otherwise '.' */
    uint8_t verdict;          /* of a candidate: an abelrun_verdict; otherwise 0 */
    uint32_t motif_number;    /* among the options' motifs, counted from 1; 0 if none were given */
    /* Of a locus, if the options ask for it; otherwise NULL. It lasts as the motif does. */
    const abelrun_alignment *alignment;
    /* Of a reversal: its `copies` copies, from left to right. They last as the motif does. Its
     * alignment is that of their letters side by side, each read in the motif's direction. */
    const abelrun_copy *copy_list;

    abelrun_kind run_kind; /* what explains a run, if the options ask for that; otherwise 0 */
} abelrun_run;

/* The run is the library's and lasts until the callback returns. Return 0 to go on; anything else
 * ends the current call with ABELRUN_STOPPED. Do not call into the reporting object from here. */
typedef int (*abelrun_callback)(const abelrun_run *run, void *context);

/* ---- Feeding ----
 *
 * Detectors and searches are fed alike. `feed` takes the next letters of a record, in any amounts.
 * Every byte takes up one position, and one outside the alphabet belongs to no run, so strip line
 * ends first. `finish` ends the record, reports what is left and makes ready for the next record.
 * `reset` does so without reporting. After a failure, `feed` and `finish` repeat it until `finish`
 * or `reset` has been called. `free` accepts NULL. A constructor that fails stores NULL.
 */

/* ---- Detector ----
 *
 * Online: a run is reported by the call that feeds the first letter past its end. Time is linear
 * in the letters fed, whatever the period; space is linear in the period.
 */

typedef struct abelrun_detector abelrun_detector;

ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_detector_new(abelrun_detector **detector,
                                                                 const abelrun_vector *vector,
                                                                 const abelrun_options *options,
                                                                 abelrun_callback callback,
                                                                 void *context);
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_detector_feed(abelrun_detector *detector,
                                                                  const char *letters,
                                                                  size_t count);
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_detector_finish(abelrun_detector *detector);
ABELRUN_API void abelrun_detector_reset(abelrun_detector *detector);
ABELRUN_API void abelrun_detector_free(abelrun_detector *detector);

/* ---- Search ----
 *
 * Runs come sorted by start, end, period, vector and head, each as soon as nothing can come before
 * it. Every call to `feed` visits every vector or period, so feed thousands of letters at a time.
 */

typedef struct abelrun_search abelrun_search;

/* The runs of the given vectors. One given twice counts once. */
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_search_new_vectors(
    abelrun_search **search, const abelrun_vector *vectors, size_t count,
    const abelrun_options *options, abelrun_callback callback, void *context);
/* The runs of every vector of the given periods. Ranges may overlap. Unless keep_redundant is set,
 * a run is dropped when one that outranks it covers half of it or more. */
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_search_new_periods(
    abelrun_search **search, const abelrun_period_range *ranges, size_t count,
    const abelrun_options *options, abelrun_callback callback, void *context);
/* The same for every period. It holds the record, and reports only in `finish`. */
ABELRUN_API ABELRUN_MUST_USE abelrun_status
abelrun_search_new_all_periods(abelrun_search **search, const abelrun_options *options,
                               abelrun_callback callback, void *context);
/* Loci: repeats of the given periods with their mutations, one result for each. A min_score of 20
 * suits a genome. They are reported some thousand letters after their end. The model behind their
 * ends and scores may improve in later releases. */
ABELRUN_API ABELRUN_MUST_USE abelrun_status
abelrun_search_new_loci(abelrun_search **search, const abelrun_period_range *ranges, size_t count,
                        const abelrun_options *options, abelrun_callback callback, void *context);
/* Every maximal perfect tandem repeat whose shortest period is among the given ones, as a tandem
 * locus. They may overlap. Motifs only select among them. */
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_search_new_exact_repeats(
    abelrun_search **search, const abelrun_period_range *ranges, size_t count,
    const abelrun_options *options, abelrun_callback callback, void *context);
#define ABELRUN_MAX_REVERSAL_UNIT ABELRUN_MAX_PERIOD
#define ABELRUN_MAX_SPACER 1000000
/* Reversals: copies of a unit of one of the given lengths, of which some run the other way. With
 * keep_redundant, also the pairs that a tandem locus or composition explains as well. A min_score
 * of 23 suits a genome. They are reported about the longest unit after their start. Their ends and
 * scores may improve in later releases. */
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_search_new_reversals(
    abelrun_search **search, const abelrun_period_range *ranges, size_t count,
    const abelrun_options *options, abelrun_callback callback, void *context);
/* Every pair of perfect arms that can grow neither outwards nor into its spacer, as a reversal of
 * two copies. They may overlap. Longer arms are cut to the longest period. */
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_search_new_exact_reversals(
    abelrun_search **search, const abelrun_period_range *ranges, size_t count,
    const abelrun_options *options, abelrun_callback callback, void *context);
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_search_feed(abelrun_search *search,
                                                                const char *letters, size_t count);
/* Every run that starts before this position has been reported. */
ABELRUN_API uint64_t abelrun_search_settled(const abelrun_search *search);
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_search_finish(abelrun_search *search);
ABELRUN_API void abelrun_search_reset(abelrun_search *search);
ABELRUN_API void abelrun_search_free(abelrun_search *search);

/* ---- Decoder ----
 *
 * The best explanation of some letters by the options' motifs. It needs no seed and misses nothing,
 * and takes time in proportion to the letters times the columns of all motifs. A locus may have
 * fewer than two copies. Only its tracts are sought as a search does, so the explanation is the
 * best there is unless that has a tract. The options' filters do not apply, and every locus has its
 * alignment.
 */

#define ABELRUN_MAX_DECODED_LENGTH 5000000

typedef struct abelrun_decoder abelrun_decoder;

ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_decoder_new(abelrun_decoder **decoder,
                                                                const abelrun_options *options);
/* The letters are one whole record. Its loci are reported from left to right. */
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_decode(abelrun_decoder *decoder,
                                                           const char *letters, size_t count,
                                                           abelrun_callback callback,
                                                           void *context);
/* Has abelrun_decode() call `stop` every few milliseconds, and end with ABELRUN_STOPPED once that
 * returns anything but 0. NULL turns it off. */
ABELRUN_API void abelrun_decoder_set_stop(abelrun_decoder *decoder, int (*stop)(void *context),
                                          void *context);
ABELRUN_API void abelrun_decoder_free(abelrun_decoder *decoder);

/* ---- Details ----
 *
 * More about one result, from its letters. An inspector keeps its room between results.
 */

/* Later releases may append fields. */
typedef struct abelrun_details {
    /* Block i lies from boundaries[i] to boundaries[i + 1], counted from the result's start. The
     * first boundary is after the head, and the last is before the tail. In a reversal a block is a
     * copy with the spacer after it. */
    const uint64_t *boundaries;
    size_t block_count;
    uint64_t distinct; /* the number of different blocks */

    /* Of a locus or a reversal: letters, against its motif or vector. */
    uint64_t substitutions, insertions, deletions;

    /* Of a tandem locus. */
    uint64_t pure;         /* the most exact copies of its motif in a row */
    uint32_t higher_order; /* a longer period that explains it clearly better, or 0 */
    /* Each copy against the next, column by column. */
    uint64_t adjacent_matches, adjacent_mismatches, adjacent_indels;
    /* Its letters in upper case, with each row of exact copies folded, as in "(CAG)19CAACAG". */
    const char *structure;
} abelrun_details;

typedef struct abelrun_inspector abelrun_inspector;

/* The options are those of the search. The details of a locus or a reversal follow from its
 * alignment, so without `alignments` it gets ABELRUN_NO_ALIGNMENT. A higher order is sought up to
 * `longest_period`, which may be 0. */
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_inspector_new(abelrun_inspector **inspector,
                                                                  uint32_t longest_period,
                                                                  const abelrun_options *options);
/* `letters` are the result's own, from its start to its end. The details are the inspector's, and
 * last until its next call. */
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_inspect(abelrun_inspector *inspector,
                                                            const abelrun_run *result,
                                                            const char *letters,
                                                            const abelrun_details **details);
ABELRUN_API void abelrun_inspector_free(abelrun_inspector *inspector);

/* ---- Families ----
 *
 * Tandem loci whose motifs are the same or significantly alike, in any rotation and on either
 * strand. Each locus gets its family as it is added, so another order may give other names.
 */

/* Later releases may append fields. */
typedef struct abelrun_family {
    const char *name; /* "(AC)n", or "178-mer.1"; it lasts until the families are freed */
    /* `period` letters and a NUL, which all its loci vote on. abelrun_families_list() sets it. */
    const char *consensus;
    uint32_t period;
    uint32_t number; /* in order of appearance, from 0 */
    uint64_t loci, bases;
    uint64_t pair_loci, pair_bases; /* of those with under three copies */
} abelrun_family;

typedef struct abelrun_families abelrun_families;

/* The options are those of the search. */
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_families_new(abelrun_families **families,
                                                                 const abelrun_options *options);
/* Gives the locus's family, which lasts until the next locus is added, and its strand against that
 * family's consensus: '+' or '-'. */
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_families_add(abelrun_families *families,
                                                                 const abelrun_run *locus,
                                                                 const abelrun_family **family,
                                                                 char *strand);
/* Those with most bases come first. The list lasts until the next locus is added. */
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_families_list(
    abelrun_families *families, const abelrun_family *const **list, size_t *count);
ABELRUN_API void abelrun_families_free(abelrun_families *families);

/* ---- Control ---- */

/* Puts the letters of the alphabet in a random order, in place; other bytes stay put. With
 * `keep_pairs`, each stretch between those also keeps its counts of neighbouring pairs. All such
 * orders are equally likely. The program's seed for a window is its position in the record, plus
 * --seed times 0x9e3779b97f4a7c15. */
ABELRUN_API ABELRUN_MUST_USE abelrun_status abelrun_shuffle(char *letters, size_t count,
                                                            uint64_t seed, bool keep_pairs,
                                                            const abelrun_options *options);

#ifdef __cplusplus
}
#endif

#endif
