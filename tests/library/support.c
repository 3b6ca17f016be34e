#include "support.h"

#include <inttypes.h>
#include <stdio.h>

static uint64_t random_state;

int announce(void **state)
{
    (void)state;
    const char *given = getenv("ABELRUN_TEST_SEED");
    random_state = given ? strtoull(given, NULL, 10) : 2015;
    print_message("ABELRUN_TEST_SEED=%" PRIu64 "; engines:", random_state);
    for (abelrun_engine engine = ABELRUN_ENGINE_PAPER; abelrun_engine_name(engine); engine++)
        print_message(abelrun_engine_available(engine) ? " %s" : " (%s: not on this CPU)",
                      abelrun_engine_name(engine));
    print_message("\n");
    return 0;
}

size_t random_below(size_t bound)
{
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return (size_t)((random_state >> 32) * bound >> 32);
}

void random_word(char *word, size_t length, const char *letters)
{
    for (size_t i = 0, count = strlen(letters); i < length; i++)
        word[i] = letters[random_below(count)];
}

void plant(char *word, const char *block, size_t period, size_t copies)
{
    for (; copies--; word += period) {
        for (size_t i = 0; i < period; i++) {
            size_t other = random_below(i + 1);
            word[i] = word[other];
            word[other] = block[i];
        }
    }
}

void messy_word(char *word, size_t length, const char *letters, size_t longest_period)
{
    random_word(word, length, letters);
    char *block = test_malloc(longest_period);
    for (size_t at = random_below(20); at < length; at += random_below(2 * longest_period + 20)) {
        size_t period = 1 + random_below(1 + random_below(longest_period));
        size_t span = period * (2 + random_below(1 + 60 / period + 2)), kind = random_below(10);
        span = LESSER(span, length - at);
        random_word(block, period, letters + random_below(strlen(letters)));
        if (kind < 5)
            plant(word + at, block, period, span / period);
        for (size_t i = 0; i < span; i++) {
            if (kind >= 5 && kind < 8)
                word[at + i] = block[i % period];
            else if (kind == 8 && (period % 2 || i == 0))
                word[at + i] = '-';
            else if (kind == 9 || kind == 0)
                word[at + i] |= 0x20;
        }
        at += span - random_below(2) * random_below(span);
    }
    test_free(block);
}

/* Writes at most `room` letters, with `permille` of mutations. Returns how many. */
static size_t write_mutated(char *word, size_t room, const char *array, size_t length,
                            const char *letters, size_t permille)
{
    size_t count = 0;
    for (size_t i = 0; i < length && count < room;) {
        size_t kind = random_below(1000) < permille ? random_below(40) : SIZE_MAX;
        if (kind < 30)
            random_word(word + count++, 1, kind ? letters : "N");
        else if (kind == SIZE_MAX)
            word[count++] = array[i];
        i += kind == 39 ? random_below(40) : kind < 25 || kind >= 30;
    }
    return count;
}

void repetitive_word(char *word, size_t length, const char *letters, size_t longest_period)
{
    static const size_t permilles[] = {0, 5, 20, 50, 100, 200};
    char *unit = test_malloc(longest_period + 1), *array = test_malloc(length);
    size_t period = 0;
    random_word(word, length, letters);
    for (size_t at = random_below(2) * random_below(50); at < length;) {
        if (period && period <= longest_period &&
            random_below(3) == 0) { /* a relative of the last */
            period += random_below(2);
            random_word(unit + period - 1, 1, letters);
        } else {
            period =
                1 + random_below(1 + random_below(random_below(2) ? longest_period
                                                                  : LESSER(longest_period, 12)));
            random_word(unit, period, letters + random_below(2) * random_below(strlen(letters)));
            at += random_below(1 + random_below(random_below(4) ? 200 : 6000));
        }
        period = GREATER(period, 1);
        size_t span = random_below(1 + random_below(random_below(6) ? 8 * period + 200 : 6000));
        span = LESSER(span, length);
        for (size_t i = 0; i < span; i++)
            array[i] = unit[i % period];
        if (period < 25 && random_below(3) == 0)
            plant(array, unit, period, span / period);
        if (random_below(30) == 0)
            memset(array + span / 2, 'n', LESSER(span / 2, 10 - period % 2));
        if (at < length)
            at += write_mutated(word + at, length - at, array, span, letters,
                                permilles[random_below(COUNT_OF(permilles))]);
    }
    test_free(unit);
    test_free(array);
}

void turn_letters(char *letters, size_t count, bool complements)
{
    ARRAY_REVERSE(char, letters, count);
    for (size_t i = 0; complements && i < count; i++)
        letters[i] = "TGCAN"[strcspn("ACGT", (char[]){letters[i], '\0'})];
}

void turning_word(char *word, size_t length, const char *letters)
{
    random_word(word, length, letters);
    for (size_t at = random_below(50); at + 200 < length; at += random_below(1500)) {
        char unit[200];
        const size_t period = 1 + random_below(random_below(3) ? sizeof unit : 5),
                     noise = 5 + random_below(60), spacers = random_below(2) * random_below(40);
        const bool complements = strlen(letters) == 4 && random_below(2);
        memcpy(unit, word + at, period);
        for (size_t copies = period < 6 ? 30 : 2 + random_below(2) * random_below(9);
             copies > 0 && at + 2 * period + spacers < length; copies--) {
            for (size_t i = 0; i < period && at < length;
                 i += random_below(5 * noise) ? 1 : 2 * random_below(2))
                word[at++] = *(random_below(noise) ? &unit[i] : &letters[random_below(3)]);
            at += period < 6 ? 0 : random_below(spacers + 1);
            if (period >= 6 && random_below(3))
                turn_letters(unit, period, complements);
        }
        if (!random_below(8) && at < length)
            memset(word + at - LESSER(at, 40), 'N', 1 + random_below(12));
    }
}

abelrun_options default_options(void)
{
    abelrun_options options;
    abelrun_options_init(&options);
    return options;
}

void draw_copies_rules(abelrun_options *options, uint32_t first, size_t most_copies)
{
    static abelrun_copies_rule rules[4];
    options->copies_rules = rules;
    options->copies_rule_count = random_below(2) * random_below(COUNT_OF(rules) + 1);
    for (size_t i = options->copies_rule_count; i-- > 0;) {
        uint32_t last = first + (uint32_t)random_below(6);
        rules[i] = (abelrun_copies_rule){{first, last}, random_below(most_copies + 1)};
        first = last + 1 + (uint32_t)random_below(2);
    }
}

abelrun_vector vector_of(const char *text)
{
    abelrun_vector vector;
    assert_int_equal(abelrun_vector_parse(&vector, text), ABELRUN_OK);
    return vector;
}

abelrun_vector vector_of_block(const char *block, size_t period)
{
    abelrun_vector vector = {{0}};
    for (size_t i = 0; i < period; i++)
        vector.counts[block[i] - 'A']++;
    return vector;
}

int collect(const abelrun_run *run, void *context)
{
    run_list *runs = context;
    abelrun_run kept = *run;
    kept.motif = run->motif ? lasting_copy(run->motif) : NULL;
    kept.alignment = run->alignment ? lasting_alignment(run->alignment) : NULL;
    kept.copy_list = run->copy_list ? lasting_copy_list(run) : NULL;
    return !ARRAY_PUSH(runs, kept);
}

abelrun_search *search_for(const struct question *question, run_list *runs)
{
    abelrun_search *search = NULL;
    abelrun_period_range range = {question->first, question->last};
    const abelrun_options *options = &question->options;
    abelrun_status status;
    if (question->vector)
        status = abelrun_search_new_vectors(&search, question->vector, 1, options, collect, runs);
    else if (question->is_for_reversals)
        status = (question->is_exact
                      ? abelrun_search_new_exact_reversals
                      : abelrun_search_new_reversals)(&search, &range, 1, options, collect, runs);
    else if (question->is_exact)
        status = abelrun_search_new_exact_repeats(&search, &range, 1, options, collect, runs);
    else if (question->is_for_loci)
        status = abelrun_search_new_loci(&search, &range, 1, options, collect, runs);
    else if (question->last == ALL_PERIODS)
        status = abelrun_search_new_all_periods(&search, options, collect, runs);
    else
        status = abelrun_search_new_periods(&search, &range, 1, options, collect, runs);
    assert_int_equal(status, ABELRUN_OK);
    return search;
}

void search_in_chunks(abelrun_search *search, const char *word, size_t length, size_t largest_chunk,
                      run_list *runs)
{
    runs->count = 0;
    uint64_t settled = 0;
    for (size_t done = 0;;) {
        size_t before = runs->count, chunk = 1 + random_below(largest_chunk);
        chunk = LESSER(chunk, length - done);
        assert_int_equal(chunk ? abelrun_search_feed(search, word + done, chunk)
                               : abelrun_search_finish(search),
                         ABELRUN_OK);
        if (runs->count > before)
            assert_true(runs->items[before].start >= settled);
        if (!chunk)
            return;
        settled = abelrun_search_settled(search);
        done += chunk;
    }
}

void ask(const struct question *question, const char *word, size_t length, run_list *runs)
{
    abelrun_search *search = search_for(question, runs);
    search_in_chunks(search, word, length, 100000, runs);
    abelrun_search_free(search);
}

static void describe(const run_list *runs, size_t index, char *text, size_t size)
{
    char vector[ABELRUN_VECTOR_TEXT_SIZE];
    if (index >= runs->count) {
        (void)snprintf(text, size, "nothing");
        return;
    }
    const abelrun_run *run = &runs->items[index];
    abelrun_vector_format(&run->vector, vector);
    (void)snprintf(text, size,
                   "%" PRIu64 "-%" PRIu64 " %s period %u head %u tail %u copies %" PRIu64
                   " tenths %" PRIu64 " kind %d identity %d strand %d motif %s",
                   run->start, run->end, vector, run->period, run->head, run->tail, run->copies,
                   run->score_tenths, run->kind ? run->kind : run->run_kind, run->identity_tenths,
                   run->strand, run->motif ? run->motif : "none");
}

static bool are_same(const abelrun_run *one, const abelrun_run *other)
{
    return one->start == other->start && one->end == other->end &&
           memcmp(&one->vector, &other->vector, sizeof one->vector) == 0 &&
           one->period == other->period && one->head == other->head && one->tail == other->tail &&
           one->copies == other->copies && one->score_tenths == other->score_tenths &&
           one->kind == other->kind && one->identity_tenths == other->identity_tenths &&
           one->strand == other->strand && one->run_kind == other->run_kind &&
           strcmp(one->motif ? one->motif : "", other->motif ? other->motif : "") == 0;
}

void assert_same_runs(const run_list *got, const run_list *expected, const char *word,
                      size_t length)
{
    for (size_t i = 0; i < GREATER(got->count, expected->count); i++) {
        if (i < LESSER(got->count, expected->count) &&
            are_same(&got->items[i], &expected->items[i]))
            continue;
        char one[1024], other[1024];
        describe(got, i, one, sizeof one);
        describe(expected, i, other, sizeof other);
        fail_msg("run %zu of %.*s: got %s, expected %s", i, (int)LESSER(length, 200), word, one,
                 other);
    }
}

void assert_path_gives_columns(const abelrun_run *locus, const struct record *record)
{
    const char *fault = oracle_path_fault(record, locus);
    if (fault)
        fail_msg("%s: %s in %.*s", fault, locus->motif ? locus->motif : "a vector",
                 (int)LESSER(locus->end - locus->start, 500), record->letters + locus->start);
}

void assert_engines_give(const run_list *expected, struct question question, abelrun_engine first,
                         const char *word, size_t length)
{
    run_list got = {0};
    FOR_EACH_ENGINE(engine, first)
    {
        question.options.engine = engine;
        abelrun_search *search = search_for(&question, &got);
        size_t chunks[] = {length > 2000 ? 700 : 3, length + 1, 100 * length + 1};
        /* One search serves all chunkings, which also tests that finishing leaves it clean. */
        for (size_t i = 0; i < COUNT_OF(chunks); i++) {
            search_in_chunks(search, word, length, chunks[i], &got);
            assert_same_runs(&got, expected, word, length);
        }
        abelrun_search_free(search);
    }
    free(got.items);
}

size_t assert_engines_match_oracle(struct question question, const char *word, size_t length)
{
    run_list expected = {0};
    oracle_answer(word, length, &question, &expected);
    assert_engines_give(&expected, question,
                        question.vector ? ABELRUN_ENGINE_PAPER : ABELRUN_ENGINE_PORTABLE, word,
                        length);
    free(expected.items);
    return expected.count;
}

bool next_word(char *word, size_t length, const char *letters)
{
    for (size_t i = 0; i < length; i++) {
        const char *following = strchr(letters, word[i]) + 1;
        word[i] = *(*following ? following : letters);
        if (*following)
            return true;
    }
    return false;
}
