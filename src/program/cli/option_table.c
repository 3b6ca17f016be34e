#include <stdio.h>

#include "library/common/defaults.h"
#include "program/cli/option_table.h"

#define SEARCHING (FIND | SCAN | LOCI | REVERSALS | SHOW | MASK)
#define ALL (SEARCHING | MEASURE)
#define BY_VECTOR (FIND | SHOW | MASK)
#define BY_PERIOD (SCAN | LOCI | REVERSALS | SHOW | MASK)
#define WITH_LOCI (LOCI | SHOW | MASK)
#define LISTING (FIND | SCAN | LOCI | REVERSALS)
#define WITH_RUNS (FIND | SCAN | SHOW | MASK)

#define SPELLED(value) #value
#define DEFAULT(value) " [" SPELLED(value) "]"

const struct option_entry option_table[OPTION_COUNT] = {
    [OPTION_VECTOR] = {"vector", 'v', BY_VECTOR, "VECTOR",
                       "letter counts: A2C1G1 or A=2,C=1,G=1; repeatable"},
    [OPTION_MOTIF] = {"motif", 'm', BY_VECTOR | LOCI, "WORD",
                      "any anagram of this word: CAG finds CGA too; repeatable",
                      "search for this motif, in any rotation; IUPAC; repeatable"},
    [OPTION_BOTH_STRANDS] = {"both-strands", 0, BY_VECTOR | LOCI, NULL,
                             "also look for each vector's complement",
                             "also each motif's reverse complement"},
    [OPTION_LIBRARY] = {"library", 0, WITH_LOCI, "FASTA",
                        "search for these motifs on both strands, and name loci by them"},
    [OPTION_PARTIAL] = {"partial", 0, WITH_LOCI, NULL,
                        "also list a motif's matches that a record's end cuts short"},
    [OPTION_PERIOD] = {"period", 'p', BY_PERIOD, "PERIODS", "block lengths: 6, 2-6,171 or all",
                       "block lengths: 6 or 2-6,171", "lengths of a copy: 30 or 10-400"},
    [OPTION_LOCI] = {"loci", 0, SHOW | MASK, NULL, "select as loci does"},
    [OPTION_REVERSALS] = {"reversals", 0, SHOW | MASK, NULL, "select as reversals does"},
    [OPTION_EXACT] = {"exact", 0, WITH_LOCI | REVERSALS, NULL,
                      "every perfect tandem repeat [-s 0 -k " EXACT_COPIES "]", NULL,
                      "every pair of perfect arms [-s 0 -p 10-1000000]"},
    [OPTION_KIND] = {"kind", 0, SEARCHING, "NAMES", "only these, joined by commas: "},
    [OPTION_SPACER] = {"spacer", 0, REVERSALS | SHOW | MASK, "N",
                       "most letters between reversed copies" DEFAULT(REVERSALS_SPACER)},
    [OPTION_MIN_IDENTITY] = {"min-identity", 0, WITH_LOCI | REVERSALS, "PERCENT",
                             "least identity [0]"},
    [OPTION_MIN_SCORE] = {"min-score", 's', SEARCHING, "BITS", "least score"},
    [OPTION_BACKGROUND] = {"background", 0, WITH_RUNS, "NAME", "chance, for the score: "},
    [OPTION_MIN_COPIES] = {"min-copies", 'k', SEARCHING, "N",
                           "least number of blocks, or by period: 1:10,2-:5"},
    [OPTION_MIN_LENGTH] = {"min-length", 'l', SEARCHING, "N",
                           "least length, head and tail included"},
    [OPTION_ALL] = {"all", 0, BY_PERIOD, NULL, "keep results that a better one half covers",
                    "also list repeats inside a longer unit, and shuffled ones of period 25-100",
                    "also list pairs that are tandem repeats, or of few letters"},
    [OPTION_CANDIDATES] = {"candidates", 0, LOCI, NULL,
                           "list what the loci were chosen from, as a table"},
    [OPTION_ANCHORED] = {"anchored", 0, WITH_RUNS, NULL,
                         "every chain of blocks, even inside a longer run"},
    [OPTION_ALPHABET] = {"alphabet", 0, SEARCHING, "NAME", ""},
    [OPTION_LETTERS] = {"letters", 0, SEARCHING, "LETTERS", "an alphabet of your own, such as AB"},
    [OPTION_SKIP_MASKED] = {"skip-masked", 0, SEARCHING, NULL,
                            "treat lower case as outside the alphabet"},
    [OPTION_ALIGNED] = {"aligned", 0, LISTING, NULL,
                        "place the results of sorted alignments on the reference"},
    [OPTION_MIN_MAPQ] = {"min-mapq", 0, LISTING | MEASURE, "N",
                         "with --aligned: least mapping quality [0]",
                         .help_for_measure = "least mapping quality" DEFAULT(MEASURE_MIN_MAPQ)},
    [OPTION_EXCLUDE_FLAGS] = {"exclude-flags", 0, LISTING | MEASURE, "FLAGS",
                              "and leave out alignments with these, such as DUP,QCFAIL",
                              .help_for_measure =
                                  "leave out alignments with these flags [DUP,QCFAIL]"},
    [OPTION_REFERENCE] = {"reference", 0, ALL & ~MASK, "FASTA",
                          "the reference, to decode CRAM or to find flanks in clips"},
    [OPTION_SHUFFLE] = {"shuffle", 0, SEARCHING & ~MASK, "WINDOW",
                        "a control: shuffle the letters in each window"},
    [OPTION_KEEP_PAIRS] = {"keep-pairs", 0, SEARCHING & ~MASK, NULL,
                           "and keep its counts of neighbouring pairs"},
    [OPTION_CONTROL] = {"control", 0, SEARCHING & ~MASK, "WINDOW",
                        "also search such a shuffle, and say how much is chance"},
    [OPTION_SEED] = {"seed", 0, SEARCHING & ~MASK, "N", "picks the shuffle [0]"},
    [OPTION_REGION] = {"region", 'r', ALL, "REGION",
                       "only results that overlap NAME[:START-END]; repeatable",
                       .help_for_measure =
                           "only the loci that overlap NAME[:START-END]; repeatable"},
    [OPTION_REGIONS_FILE] = {"regions-file", 'R', ALL, "BED",
                             "only results that overlap this file's regions",
                             .help_for_measure =
                                 "the catalogue: BED, as other tools or loci write it"},
    [OPTION_ONE_BASED] = {"one-based", 0, MEASURE, NULL,
                          "the catalogue counts from 1, as LongTR's do"},
    [OPTION_HAPLOID] = {"haploid", 0, MEASURE, "NAMES",
                        "sequences with one allele, such as chrX,chrY"},
    [OPTION_OUTPUT] = {"output", 'o', ALL, "FILE", "write here; .gz gives BGZF [standard output]"},
    [OPTION_FORMAT] = {"format", 'O', LISTING | MEASURE, "NAME", ""},
    [OPTION_ADD] = {"add", 0, ALL, "FIELDS", "also work these out, joined by commas: "},
    [OPTION_WINDOW] = {"window", 0, LISTING, "N",
                       "length of bedgraph's windows" DEFAULT(DEFAULT_WINDOW)},
    [OPTION_GAP] = {"gap", 0, LISTING, "N", "most letters between the results of a region [0]",
                    "most letters between the loci of a region [0] or an array" DEFAULT(
                        DEFAULT_GAP)},
    [OPTION_REACH] = {"reach", 0, LOCI, "N",
                      "most letters between a telomere and its end" DEFAULT(DEFAULT_REACH)},
    [OPTION_HEADER] = {"header", 0, LISTING | MEASURE, NULL, "name the columns in a # line"},
    [OPTION_INDEX] = {"index", 0, LISTING | MEASURE, NULL,
                      "also write a tabix index; needs -o FILE.gz"},
    [OPTION_HARD] = {"hard", 0, MASK, NULL, "write N (X if not DNA) in place of lower case"},
    [OPTION_UNMASK] = {"unmask", 0, MASK, NULL, "first make all letters upper case"},
    [OPTION_FULL] = {"full", 0, SHOW, NULL, "do not shorten long results"},
    [OPTION_COLOR] = {"color", 0, SHOW, "WHEN", ""},
    [OPTION_FAMILIES] = {"families", 0, LOCI, "FILE", "write a motif for each family as FASTA"},
    [OPTION_STATS] = {"stats", 0, SEARCHING, "FILE", "write totals as JSON"},
    [OPTION_REPORT] = {"report", 0, ALL, "FILE", "write an HTML report"},
    [OPTION_THREADS] = {"threads", 't', ALL, "N", "threads in all" DEFAULT(DEFAULT_THREADS)},
    [OPTION_ENGINE] = {"engine", 0, ALL, "NAME", ""},
    [OPTION_QUIET] = {"quiet", 'q', ALL, NULL, "no warnings or progress"},
    [OPTION_PROGRESS] = {"progress", 0, ALL, NULL, "show progress even when not at a terminal"},
    [OPTION_HELP] = {"help", 'h', ALL, NULL, "show this help"},
    [OPTION_VERSION] = {"version", 0, ALL, NULL, "show the version"},
};

/* The first choice is the default. */
const char *option_choice(enum option_id id, size_t index)
{
    static const char *const alphabets[] = {"dna", "protein", NULL};
    static const char *const colourings[] = {"auto", "always", "never", NULL};
    static const char *const backgrounds[] = {"fitted", "own", NULL};
    switch (id) {
    case OPTION_BACKGROUND:
        return backgrounds[index];
    case OPTION_ALPHABET:
        return alphabets[index];
    case OPTION_KIND:
        return index ? kind_name((abelrun_kind)index) : "both";
    case OPTION_COLOR:
        return colourings[index];
    case OPTION_FORMAT:
        return formats[index] ? formats[index]->name : NULL;
    case OPTION_ADD:
        return index < FIELD_COUNT ? fields[index].name : NULL;
    case OPTION_ENGINE:
        return abelrun_engine_name((abelrun_engine)index);
    default:
        return NULL;
    }
}

static bool is_offered(enum option_id id, size_t index, const struct command *command)
{
    if (!command)
        return true;
    if (id == OPTION_ENGINE)
        return index != ABELRUN_ENGINE_PAPER || option_table[OPTION_VECTOR].commands & command->bit;
    if (id == OPTION_KIND)
        return index && (command->bit & (SHOW | MASK) ||
                         has_kind(search_kind_set(command->search), (abelrun_kind)index));
    if (id == OPTION_ADD && (index == FIELD_KIND || command->bit & (SHOW | MASK)))
        return index == FIELD_KIND && command->bit & WITH_RUNS;
    if (id == OPTION_FORMAT && (command->bit == MEASURE || formats[index]->is_of_measure))
        return command->bit == MEASURE &&
               (formats[index]->is_of_measure || formats[index] == &tsv_format);
    if (id == OPTION_ADD && command->bit == MEASURE)
        return is_measured((enum field_id)index);
    if (id == OPTION_ADD && command->bit == REVERSALS)
        return !fields[index].is_for_tandem;
    return command->bit == LOCI ||
           !(id == OPTION_FORMAT ? formats[index]->needs_tandem_loci
                                 : id == OPTION_ADD && fields[index].is_for_loci);
}

struct short_text option_choices(enum option_id id, const struct command *command)
{
    size_t left = 0;
    for (size_t i = 0; option_choice(id, i); i++)
        left += is_offered(id, i, command);
    struct short_text list = {""};
    char *at = list.text;
    for (size_t i = 0; left > 0; i++) {
        if (!is_offered(id, i, command))
            continue;
        left--;
        at += sprintf(at, "%s%s", option_choice(id, i), left > 1 ? ", " : left ? " or " : "");
    }
    return list;
}
