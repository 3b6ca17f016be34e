/* What the library's tests share. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "loci_oracle.h"

#define ALL_PERIODS UINT32_MAX /* as a question's last period */

#define FOR_EACH_ENGINE(engine, first)                                             \
    for (abelrun_engine engine = (first); abelrun_engine_name(engine); (engine)++) \
        if (abelrun_engine_available(engine))

/* A group set-up: seeds the generator from ABELRUN_TEST_SEED, and prints the seed and engines. */
int announce(void **state);
size_t random_below(size_t bound);
void random_word(char *word, size_t length, const char *letters);
/* Writes `copies` shuffles of a block. */
void plant(char *word, const char *block, size_t period, size_t copies);
/* Random letters with planted runs, exact repeats, gaps and lower case. */
void messy_word(char *word, size_t length, const char *letters, size_t longest_period);
/* Random letters with mutated arrays of both kinds, some side by side. */
void repetitive_word(char *word, size_t length, const char *letters, size_t longest_period);
/* With mutated reversals of both kinds, microsatellites and gaps. */
void turning_word(char *word, size_t length, const char *letters);
void turn_letters(char *letters, size_t count, bool complements);

abelrun_options default_options(void);
/* Often none. They name periods from `first` on, and last until the next call. */
void draw_copies_rules(abelrun_options *options, uint32_t first, size_t most_copies);
abelrun_vector vector_of(const char *text);
abelrun_vector vector_of_block(const char *block, size_t period);

/* A callback that appends to the run_list in its context. */
int collect(const abelrun_run *run, void *context);
abelrun_search *search_for(const struct question *question, run_list *runs);
/* Replaces `runs`, which the search must report to. Chunks are of 1 to `largest_chunk` letters. */
void search_in_chunks(abelrun_search *search, const char *word, size_t length, size_t largest_chunk,
                      run_list *runs);
void ask(const struct question *question, const char *word, size_t length, run_list *runs);

void assert_same_runs(const run_list *got, const run_list *expected, const char *word,
                      size_t length);
void assert_path_gives_columns(const abelrun_run *locus, const struct record *record);
void assert_engines_give(const run_list *expected, struct question question, abelrun_engine first,
                         const char *word, size_t length);
/* Returns the number of runs, so that a test can show that it was not idle. */
size_t assert_engines_match_oracle(struct question question, const char *word, size_t length);

/* Steps to the next word of this length over the letters; false after the last. */
bool next_word(char *word, size_t length, const char *letters);

#endif
