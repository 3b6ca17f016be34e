#include "oracle.h"

#include <ctype.h>
#include <math.h>

#define OUTSIDE ABELRUN_LETTERS

struct text {
    long length;
    uint32_t (*before)[ABELRUN_LETTERS + 1]; /* each letter's count before each position */
    int used[ABELRUN_LETTERS + 1], used_count;
    const abelrun_options *options;
};

static const char *letters_of(const abelrun_options *options)
{
    return options->letters ? options->letters : "ACGT";
}

static int place_of(char byte, const abelrun_options *options)
{
    int letter = toupper((unsigned char)byte);
    if (letter == 'U' && !options->letters)
        letter = 'T';
    bool masked = options->skip_masked && islower((unsigned char)byte);
    return letter && strchr(letters_of(options), letter) && !masked ? letter - 'A' : OUTSIDE;
}

/* Does [from, to) lie in the text and use no letter more often than the vector does? */
static bool fits(const struct text *text, long from, long to, const abelrun_vector *vector)
{
    if (from < 0 || to > text->length)
        return false;
    for (int i = 0; i < text->used_count; i++) {
        int place = text->used[i];
        uint32_t allowed = place == OUTSIDE ? 0 : vector->counts[place];
        if (text->before[to][place] - text->before[from][place] > allowed)
            return false;
    }
    return true;
}

static long blocks_from(const struct text *text, long from, const abelrun_run *run)
{
    long blocks = 0, period = run->period;
    while (fits(text, from + blocks * period, from + (blocks + 1) * period, &run->vector))
        blocks++;
    return blocks;
}

/* The shortest tail of any split of [start, end) into head, two or more blocks and tail; or -1. */
static long shortest_tail(const struct text *text, long start, long end, const abelrun_run *run)
{
    long period = run->period;
    for (long tail = 0; tail < period && end - start - tail >= 2 * period; tail++) {
        long head = (end - start - tail) % period, copies = (end - start - tail) / period;
        if (fits(text, start, start + head, &run->vector) &&
            fits(text, end - tail, end, &run->vector) &&
            blocks_from(text, start + head, run) >= copies)
            return tail;
    }
    return -1;
}

static double clamped_share(double part, double whole, double least)
{
    return whole == 0 ? 0.5 : fmin(fmax(part / whole, least), 1 - least);
}

static double oracle_bits(const abelrun_vector *vector, const abelrun_options *options)
{
    const uint32_t *n = vector->counts;
    double a = n['A' - 'A'], c = n['C' - 'A'], g = n['G' - 'A'], t = n['T' - 'A'];
    double gc = clamped_share(c + g, a + c + g + t, 0.2);
    double x = clamped_share(a, a + t, 0.4), y = clamped_share(c, c + g, 0.4);
    double genomic[] = {(1 - gc) * x, gc * y, gc * (1 - y), (1 - gc) * (1 - x)};
    const char *letters = letters_of(options);
    double log_chance = 0, log_orders = 0, period = 0;
    for (size_t i = 0; letters[i]; i++) {
        double q = options->letters ? 1.0 / (double)strlen(letters) : genomic[i];
        double count = n[letters[i] - 'A'];
        log_chance += count * log(q);
        log_orders -= lgamma(count + 1);
        period += count;
    }
    return -(log_chance + log_orders + lgamma(period + 1)) / log(2);
}

/* Of the orders of all the blocks' letters, the share in which the blocks are equal again. */
static double own_bits(const abelrun_vector *vector, double copies)
{
    double all = 0, each = 0, period = 0;
    for (size_t i = 0; i < ABELRUN_LETTERS; i++) {
        all -= lgamma(copies * vector->counts[i] + 1);
        each -= lgamma(vector->counts[i] + 1.0);
        period += vector->counts[i];
    }
    return (all + lgamma(copies * period + 1) - copies * (each + lgamma(period + 1))) / log(2);
}

uint64_t oracle_least_copies(const abelrun_options *options, uint32_t period)
{
    uint64_t least = options->min_copies;
    for (size_t i = 0; i < options->copies_rule_count; i++)
        for (uint32_t named = options->copies_rules[i].periods.first;
             named <= LESSER(period, options->copies_rules[i].periods.last); named++)
            least = named == period ? options->copies_rules[i].min_copies : least;
    return least;
}

static void add_if_it_passes(run_list *runs, const abelrun_run *run, const abelrun_options *options)
{
    if ((double)run->score_tenths / 10 >= options->min_score &&
        run->copies >= oracle_least_copies(options, run->period) &&
        run->end - run->start >= options->min_length && !ARRAY_PUSH(runs, *run))
        abort();
}

static void add_run(const struct text *text, abelrun_run run, long start, long end, long tail,
                    run_list *runs)
{
    run.start = (uint64_t)start;
    run.end = (uint64_t)end;
    run.tail = (uint32_t)tail;
    run.head = (uint32_t)((end - start - tail) % run.period);
    run.copies = (uint64_t)((end - start - tail) / run.period);
    double bits = text->options->background == ABELRUN_BACKGROUND_OWN
                      ? own_bits(&run.vector, (double)run.copies)
                      : (double)(run.copies - 1) * oracle_bits(&run.vector, text->options);
    run.score_tenths = (uint64_t)floor(bits * 10 + 0.5);
    add_if_it_passes(runs, &run, text->options);
}

/* Every stretch with the vector as a period lies around some maximal chain of its blocks. */
static void visit_chain(const struct text *text, abelrun_run run, long first, long last,
                        run_list *runs)
{
    long period = run.period, left = first, right = last;
    while (first - left + 1 < period && fits(text, left - 1, first, &run.vector))
        left--;
    while (right - last + 1 < period && fits(text, last, right + 1, &run.vector))
        right++;
    if (text->options->anchored || (shortest_tail(text, left - 1, right, &run) < 0 &&
                                    shortest_tail(text, left, right + 1, &run) < 0 &&
                                    shortest_tail(text, left, right, &run) == right - last))
        add_run(text, run, left, right, right - last, runs);
}

static void visit_period(const struct text *text, const abelrun_vector *only, long period,
                         run_list *runs)
{
    for (long first = 0; first + 2 * period <= text->length; first++) {
        abelrun_run run = {.period = (uint32_t)period};
        for (int place = 0; place < ABELRUN_LETTERS; place++)
            run.vector.counts[place] =
                text->before[first + period][place] - text->before[first][place];
        if ((only && memcmp(only, &run.vector, sizeof *only) != 0) ||
            fits(text, first - period, first, &run.vector))
            continue;
        long blocks = blocks_from(text, first, &run);
        if (blocks >= 2)
            visit_chain(text, run, first, first + blocks * period, runs);
    }
}

static int compare_runs(const void *one, const void *other)
{
    const abelrun_run *left = one, *right = other;
    int order = COMPARE(left->start, right->start);
    order = order ? order : COMPARE(left->end, right->end);
    order = order ? order : COMPARE(left->period, right->period);
    for (int place = 0; place < ABELRUN_LETTERS && !order; place++)
        order = COMPARE(right->vector.counts[place], left->vector.counts[place]);
    return order ? order : COMPARE(left->head, right->head);
}

void sort_runs(run_list *runs)
{
    if (runs->count)
        qsort(runs->items, runs->count, sizeof *runs->items, compare_runs);
}

static bool is_redundant(const run_list *runs, size_t index)
{
    const abelrun_run *run = &runs->items[index];
    for (size_t i = 0; i < runs->count; i++) {
        const abelrun_run *other = &runs->items[i];
        int rank = COMPARE(other->score_tenths, run->score_tenths);
        rank = rank ? rank : COMPARE(run->period, other->period);
        rank = rank ? rank : COMPARE(index, i);
        int64_t overlap =
            (int64_t)LESSER(run->end, other->end) - (int64_t)GREATER(run->start, other->start);
        if (rank > 0 && 2 * overlap >= (int64_t)(run->end - run->start))
            return true;
    }
    return false;
}

static void drop_redundant(run_list *runs)
{
    run_list kept = {0};
    for (size_t i = 0; i < runs->count; i++)
        if (!is_redundant(runs, i) && !ARRAY_PUSH(&kept, runs->items[i]))
            abort();
    free(runs->items);
    *runs = kept;
}

static void find_runs(const char *word, size_t length, const struct question *question,
                      run_list *runs)
{
    struct text text = {.length = (long)length, .options = &question->options};
    text.before = calloc(length + 1, sizeof *text.before);
    if (!text.before)
        abort();
    for (size_t i = 0; i < length; i++) {
        memcpy(text.before[i + 1], text.before[i], sizeof *text.before);
        text.before[i + 1][place_of(word[i], text.options)]++;
    }
    for (int place = 0; place <= OUTSIDE; place++)
        if (text.before[length][place])
            text.used[text.used_count++] = place;

    if (question->vector)
        visit_period(&text, question->vector, (long)abelrun_vector_period(question->vector), runs);
    else
        for (long period = question->first; period <= LESSER(question->last, text.length / 2);
             period++)
            visit_period(&text, NULL, period, runs);
    free(text.before);
}

void oracle_answer(const char *word, size_t length, const struct question *question, run_list *runs)
{
    runs->count = 0;
    find_runs(word, length, question, runs);
    sort_runs(runs);
    if (!question->vector && !question->options.keep_redundant)
        drop_redundant(runs);
}

static ARRAY(char *) texts;
static ARRAY(abelrun_alignment *) alignments;

const char *lasting_copy(const char *text)
{
    char *copy = strdup(text);
    if (!copy || !ARRAY_PUSH(&texts, copy))
        abort();
    return copy;
}

const abelrun_copy *lasting_copy_list(const abelrun_run *reversal)
{
    const size_t size = reversal->copies * sizeof *reversal->copy_list;
    void *copy = malloc(size);
    if (!copy || !ARRAY_PUSH(&texts, copy))
        abort();
    return memcpy(copy, reversal->copy_list, size);
}

const abelrun_alignment *lasting_alignment(const abelrun_alignment *alignment)
{
    abelrun_alignment *copy = abelrun_alignment_copy(alignment);
    if (!copy || !ARRAY_PUSH(&alignments, copy))
        abort();
    return copy;
}

void forget_copies(void)
{
    while (alignments.count)
        abelrun_alignment_free(alignments.items[--alignments.count]);
    while (texts.count)
        free(texts.items[--texts.count]);
}
