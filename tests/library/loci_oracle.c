/* Every motif, every vector and every tract is tried on every stretch, with every alignment and
 * every division into sections. The numbers are those of the page, and not the library's. */
#include "loci_oracle.h"

#include <math.h>

#define NONE (-1e9)
#define LEVELS 4
#define LOCUS_BITS 14
#define CHANGE_BITS 8
#define SHORT_INPUT 300
#define SHORT_PERIOD 6

static void *room_for(long count, size_t size)
{
    void *room = calloc((size_t)count, size);
    if (!room)
        abort();
    return room;
}

static double *filled(long count, double value)
{
    double *values = room_for(count, sizeof *values);
    while (count--)
        values[count] = value;
    return values;
}

static double rounded(double bits)
{
    return floor(bits * 256 + 0.5) / 256;
}

static const char *alphabet_of(const struct record *record)
{
    return record->alphabet ? record->alphabet : "ACGT";
}

static bool is_inside(const struct record *record, long position)
{
    return position >= 0 && position < record->length &&
           strchr(alphabet_of(record), record->letters[position]);
}

double oracle_background(const struct record *record, long position)
{
    static const double percents[] = {8.3, 1.4, 5.5, 6.7, 3.9, 7.1, 2.3, 5.9, 5.8, 9.7,
                                      2.4, 4.1, 4.7, 3.9, 5.5, 6.6, 5.3, 6.9, 1.1, 2.9};
    const char *alphabet = alphabet_of(record);
    char letter = record->letters[position];
    if (!is_inside(record, position))
        return 0;
    if (strcmp(alphabet, ABELRUN_PROTEIN) == 0)
        return rounded(log2(100 / percents[strchr(alphabet, letter) - alphabet]));
    if (record->alphabet)
        return rounded(log2((double)strlen(alphabet)));
    double alike = 48, all = 96;
    for (long other = position - 240; other <= position + 240; other++) {
        all += is_inside(record, other);
        alike += is_inside(record, other) &&
                 !strchr("CG", record->letters[other]) == !strchr("CG", letter);
    }
    return 1 + rounded(log2(all)) - rounded(log2(alike));
}

/* A record with the prices of a part of it. */
struct text {
    const struct record *record;
    long first;
    double *before; /* the background's price of the letters from `first` to each position */
    struct level {
        double letter, edit, fee;
    } levels[LEVELS];
    const abelrun_options *decoded; /* with the motifs, if the letters are decoded */
};

static struct level level_of(const struct record *record, int level)
{
    const double rate = (double[]){0.02, 0.1, 0.22, 0.22}[level],
                 ways =
                     fmax(2, 2 * (double)strlen(alphabet_of(record)) - 2) * (level == 3 ? 0.7 : 1);
    return (struct level){rounded(-log2(1 - rate)), rounded(log2(ways * (1 - rate) / rate)),
                          level == 3 ? 150 : 0};
}

double oracle_least_cost(const struct record *record, long letters, long edits)
{
    /* By the alphabet's size. The logarithms would take most of the time under emulation. */
    static struct level known[ABELRUN_LETTERS + 1][LEVELS];
    struct level *levels = known[strlen(alphabet_of(record))];
    double least = -NONE;
    for (int i = 0; i < LEVELS; i++) {
        const struct level level = levels[i] = levels[i].edit > 0 ? levels[i] : level_of(record, i);
        least =
            fmin(least, (double)letters * level.letter + (double)edits * level.edit + level.fee);
    }
    return least;
}

static struct text text_of(const struct record *record, long first, long last)
{
    struct text text = {record, first, filled(last - first + 1, 0)};
    for (long at = first; at < last; at++)
        text.before[at + 1 - first] = text.before[at - first] + oracle_background(record, at);
    for (int i = 0; i < LEVELS; i++)
        text.levels[i] = level_of(record, i);
    return text;
}

static double plain(const struct text *text, long from, long to)
{
    return text->before[to - text->first] - text->before[from - text->first];
}

static void raise_to(double *value, double other)
{
    *value = other > *value ? other : *value;
}

/* For each number of letters from `from` on: minus the least that they cost as sections. A state is
 * a level, how many letters its section has (up to those it needs), and where it stands in the
 * unit.
 */
struct sections {
    long needed, places, states;
    double *table;
};

static double *state(const struct sections *sections, long length, long level, long age)
{
    return sections->table + length * sections->states +
           (level * (sections->needed + 1) + age) * sections->places;
}

static struct sections new_sections(const struct text *text, long length, long needed, long places)
{
    long states = LEVELS * (needed + 1) * places;
    struct sections sections = {needed, places, states, filled((length + 1) * states, NONE)};
    for (long level = 0; level < LEVELS; level++)
        for (long place = 0; place < places; place++)
            state(&sections, 0, level, 0)[place] = -text->levels[level].fee;
    return sections;
}

/* Lets the sections that are long enough end here, and others begin. Returns the best that ends. */
static double end_sections(const struct text *text, const struct sections *sections, long length)
{
    double best = NONE;
    for (long level = 0; level < LEVELS; level++) {
        for (long place = 0; place < sections->places; place++) {
            double value = state(sections, length, level, sections->needed)[place];
            raise_to(&best, value);
            for (long next = 0; next < LEVELS; next++)
                raise_to(&state(sections, length, next, 0)[place],
                         value - CHANGE_BITS - text->levels[next].fee);
        }
    }
    return best;
}

/* The edits that it takes to move so many columns on without a letter. */
static long move_edits(long columns, long period)
{
    return LESSER(columns, 6 + LESSER(columns, period - columns) / 4);
}

/* Deletions and jumps, which take no letter. */
static void move_on(const struct level *level, long period, double *now)
{
    for (long column = 0; column < period; column++)
        for (long move = 1, moved = column; move < period && now[column] > NONE / 2; move++) {
            moved = moved + 1 < period ? moved + 1 : 0;
            raise_to(&now[moved], now[column] - (double)move_edits(move, period) * level->edit);
        }
}

/* Of the ambiguous columns, the tests use N and R. */
static bool allows(const struct text *text, char column, char letter)
{
    return letter == column ||
           (!text->record->alphabet &&
            (column == 'N' || (column == 'R' && (letter == 'A' || letter == 'G'))));
}

/* A letter of 0 fits any column. */
static void take_letter(const struct text *text, long level, const char *motif, char letter,
                        const double *now, double *next)
{
    const struct level *prices = &text->levels[level];
    for (long column = 0; motif[column]; column++) {
        bool is_wrong = letter && !allows(text, motif[column], letter);
        raise_to(&next[column], now[column] - prices->letter - prices->edit);
        raise_to(&next[motif[column + 1] ? column + 1 : 0],
                 now[column] - prices->letter - is_wrong * prices->edit);
    }
}

/* What a motif costs as that of these letters. */
static double motif_price(const struct text *text, const char *motif, long from, long to)
{
    const long period = (long)strlen(motif), paid = text->decoded ? LESSER(period, 12) : period;
    double choices = 0;
    for (long column = 0; text->decoded && column < period; column++)
        choices += text->record->alphabet ? 0 : motif[column] == 'N' ? 2 : motif[column] == 'R';
    return (plain(text, from, LESSER(from + paid, text->record->length)) +
            plain(text, GREATER(0, to - paid), to)) /
               2 +
           (double)GREATER(0, paid - 100) + (double)(to - from) * rounded(choices / (double)period);
}

/* scores[n] is that of the `n` letters from `from` on. */
static void tandem_scores(const struct text *text, const char *motif, long from, long length,
                          double *scores)
{
    const long period = (long)strlen(motif), needed = text->decoded ? 0 : 2 * period;
    struct sections sections = new_sections(text, length, needed, period);
    for (long n = 0; n <= length; n++) {
        for (long level = 0; level < LEVELS; level++)
            for (long age = LESSER(1, needed); age <= needed; age++)
                move_on(&text->levels[level], period, state(&sections, n, level, age));
        scores[n] = end_sections(text, &sections, n);
        for (long level = 0; level < LEVELS; level++)
            move_on(&text->levels[level], period, state(&sections, n, level, 0));
        if (n >= needed)
            scores[n] += plain(text, from, from + n) - motif_price(text, motif, from, from + n);
        char letter =
            (char)(is_inside(text->record, from + n) ? text->record->letters[from + n] : 0);
        for (long level = 0; level < LEVELS && n < length; level++)
            for (long age = 0; age <= needed; age++)
                take_letter(text, level, motif, letter, state(&sections, n, level, age),
                            state(&sections, n + 1, level, LESSER(age + 1, needed)));
    }
    free(sections.table);
}

static double log_factorial(long n)
{
    return lgamma((double)n + 1) / log(2);
}

/* The letters that must be changed, added or dropped to give a block the vector's counts. */
static long block_edits(const struct text *text, const abelrun_vector *vector, long period,
                        long from, long size)
{
    long counts[ABELRUN_LETTERS] = {0}, excess = 0;
    for (long at = from; at < from + size; at++)
        if (is_inside(text->record, at))
            excess += ++counts[text->record->letters[at] - 'A'] >
                      vector->counts[text->record->letters[at] - 'A'];
    return size < period ? excess + 1 : GREATER(excess, size - period);
}

/* What a vector costs as that of so many letters. */
static double vector_price(const struct text *text, const abelrun_vector *vector, long length)
{
    long period = (long)abelrun_vector_period(vector),
         letters = (long)strlen(alphabet_of(text->record));
    double anagrams = log_factorial(period);
    for (int place = 0; place < ABELRUN_LETTERS; place++)
        anagrams -= log_factorial(vector->counts[place]);
    double vectors =
        log_factorial(period + letters - 1) - log_factorial(period) - log_factorial(letters - 1);
    return (double)length * rounded(anagrams / (double)period) + rounded(vectors);
}

static void shuffled_scores(const struct text *text, const abelrun_vector *vector, long from,
                            long length, double *scores)
{
    const long period = (long)abelrun_vector_period(vector);
    const double fixed = vector_price(text, vector, 0),
                 each = vector_price(text, vector, 1) - fixed;
    struct sections sections = new_sections(text, length, 2 * period, 1);
    for (long n = 0; n <= length; n++) {
        scores[n] = end_sections(text, &sections, n) + plain(text, from, from + n) -
                    (double)n * each - fixed;
        for (long size = period - 1; size <= LESSER(period + 1, length - n); size++) {
            double edits = (double)block_edits(text, vector, period, from + n, size);
            for (long level = 0; level < LEVELS; level++)
                for (long age = 0; age <= 2 * period; age++)
                    raise_to(state(&sections, n + size, level, LESSER(age + size, 2 * period)),
                             *state(&sections, n, level, age) -
                                 (double)size * text->levels[level].letter -
                                 edits * text->levels[level].edit);
        }
    }
    free(sections.table);
}

static void scores_of(const struct text *text, const abelrun_run *like, long from, long length,
                      double *scores)
{
    if (like->kind == ABELRUN_KIND_TANDEM)
        tandem_scores(text,
                      text->decoded ? text->decoded->motifs[like->motif_number - 1] : like->motif,
                      from, length, scores);
    else
        shuffled_scores(text, &like->vector, from, length, scores);
    for (long n = 1; n <= length; n++)
        if (!is_inside(text->record, from) || !is_inside(text->record, from + n - 1))
            scores[n] = NONE;
}

double oracle_locus_bits(const struct record *record, const abelrun_run *locus)
{
    bool has_blocks = locus->kind == ABELRUN_KIND_SHUFFLED;
    long from = (long)locus->start + has_blocks * (long)locus->head;
    long length = (long)locus->end - has_blocks * (long)locus->tail - from;
    struct text text = text_of(record, from, from + length);
    double *scores = filled(length + 1, NONE);
    scores_of(&text, locus, from, length, scores);
    double bits = scores[length];
    free(scores);
    free(text.before);
    return bits;
}

double oracle_path_bits(const struct record *record, const abelrun_run *locus)
{
    const long from = (long)locus->start + (locus->motif ? 0 : locus->head),
               to = (long)locus->end - (locus->motif ? 0 : locus->tail);
    struct text text = text_of(record, from, to);
    double bits =
        plain(&text, from, to) - (locus->motif ? motif_price(&text, locus->motif, from, to)
                                               : vector_price(&text, &locus->vector, to - from));
    const abelrun_step *first = locus->alignment->steps,
                       *last = first + locus->alignment->step_count - 1;
    for (const abelrun_step *step = first; step <= last; step++) {
        const struct level *level = &text.levels[step->level];
        const long length = step->length, jump = 6 + length / 4;
        const long edits = step->operation == 'B' ? jump
                           : step->operation == 'D'
                               ? LESSER(length, jump)
                               : length * (strchr("XI", step->operation) != NULL);
        bits -= (double)edits * level->edit +
                (strchr("BD", step->operation) ? 0 : (double)length * level->letter);
        if (step == first || step->level != step[-1].level)
            bits -= level->fee + (step > first) * CHANGE_BITS;
    }
    /* The head and the tail of a shuffled locus do not count. */
    bits += (double)(from - (long)locus->start) * text.levels[first->level].letter +
            (double)((long)locus->end - to) * text.levels[last->level].letter;
    free(text.before);
    return bits;
}

/* ---- The best explanation ---- */

typedef double by_stretch[SHORT_INPUT + 1][SHORT_INPUT + 1];

/* With `pays`, less the bits that a tract costs beyond those of a locus. Its prices are not
 * rounded. */
static double tract_score(const struct text *text, long from, long to, bool pays)
{
    double counts[128] = {0}, all = 0, most = 0, score = plain(text, from, to);
    for (long at = from; at < to; at++) {
        if (is_inside(text->record, at)) {
            all++;
            most = fmax(most, ++counts[(int)text->record->letters[at]]);
        }
    }
    if (pays && most > 0.85 * all)
        return NONE;
    for (const char *letter = alphabet_of(text->record); *letter; letter++) {
        const double count = counts[(int)*letter];
        if (count > 0)
            score += count * log2(count / all) - pays * log2((double)(to - from)) / 2;
    }
    return score - pays * 12;
}

/* What the letters save if each is foretold from the one before, and the first from the last. */
static double pairs_score(const struct text *text, long from, long to)
{
    const char *letters = text->record->letters;
    double score = plain(text, from, to);
    for (long at = from; at < to; at++) {
        double after_same = 0, same_pair = 0;
        char before = letters[at > from ? at - 1 : to - 1];
        for (long other = from; other < to; other++) {
            bool is_after_same = letters[other > from ? other - 1 : to - 1] == before;
            after_same += is_after_same;
            same_pair += is_after_same && letters[other] == letters[at];
        }
        score += log2(same_pair / after_same);
    }
    return score;
}

static void raise_all(const struct text *text, const abelrun_run *like, by_stretch best)
{
    double scores[SHORT_INPUT + 1];
    long length = text->record->length;
    for (long from = 0; from < length; from++) {
        scores_of(text, like, from, length - from, scores);
        for (long to = from; to <= length; to++)
            raise_to(&best[from][to], scores[to - from]);
    }
}

/* The best score of each stretch under any motif, and under any vector, of one period. */
static void try_period(const struct text *text, long period, by_stretch tandem, by_stretch shuffled)
{
    for (long number = 0; number < 1L << 2 * period; number++) {
        char motif[2 * SHORT_PERIOD + 1] = {0};
        abelrun_run like = {.kind = ABELRUN_KIND_TANDEM, .motif = motif + period};
        bool is_first_rotation = true, is_sorted = true;
        for (long i = 0; i < period; i++) {
            motif[i] = motif[period + i] = "ACGT"[number >> 2 * i & 3];
            like.vector.counts[motif[i] - 'A']++;
            is_sorted &= i == 0 || motif[i - 1] <= motif[i];
        }
        for (long i = 1; i < period; i++)
            is_first_rotation &= strncmp(motif, motif + i, (size_t)period) < 0;
        if (is_first_rotation)
            raise_all(text, &like, tandem);
        like.kind = ABELRUN_KIND_SHUFFLED;
        if (is_sorted && motif[0] != motif[period - 1])
            raise_all(text, &like, shuffled);
    }
}

/* With such short periods, only a unit that saves 85% as much can bar a motif. */
static bool is_higher_order(const struct text *text, by_stretch *tandem, long period, long from,
                            long to)
{
    double base = tract_score(text, from, to, false) / 2, saved[SHORT_PERIOD + 1];
    for (long each = 1; each <= period; each++)
        saved[each] = tandem[each][from][to] +
                      (plain(text, from, from + each) + plain(text, to - each, to)) / 2 - base;
    for (long unit = 1; 2 * unit <= period; unit++)
        if (saved[unit] > 0 && saved[unit] >= 0.85 * saved[period])
            return true;
    return false;
}

/* Carries the best totals up to each position on, through the background and tracts. */
static void pass_background(const struct text *text, double *totals, by_stretch loci)
{
    for (long to = 1; to <= text->record->length; to++) {
        raise_to(&totals[to], totals[to - 1]);
        for (long from = 0; from < to; from++)
            raise_to(&totals[to],
                     totals[from] - LOCUS_BITS +
                         fmax(tract_score(text, from, to, true), loci ? loci[from][to] : NONE));
    }
}

static double best_total(const struct text *text, long longest)
{
    long length = text->record->length, cells = sizeof(by_stretch) / sizeof(double);
    by_stretch *tandem = (by_stretch *)filled((longest + 1) * cells, NONE),
               *shuffled = (by_stretch *)filled(cells, NONE);
    for (long period = 1; period <= longest; period++)
        try_period(text, period, tandem[period], *shuffled);
    for (long from = 0; from < length; from++) {
        for (long to = from + 1; to <= length; to++) {
            double *best = &tandem[0][from][to], counts = (*shuffled)[from][to];
            if (counts > LOCUS_BITS && counts >= pairs_score(text, from, to) + LOCUS_BITS)
                *best = counts;
            for (long period = 1; period <= longest; period++)
                if (tandem[period][from][to] > LOCUS_BITS &&
                    !is_higher_order(text, tandem, period, from, to))
                    raise_to(best, tandem[period][from][to]);
        }
    }
    double totals[SHORT_INPUT + 1] = {0};
    pass_background(text, totals, tandem[0]);
    free(tandem);
    free(shuffled);
    return totals[length];
}

static double total_of_lines(const struct text *text, const run_list *lines)
{
    long length = text->record->length;
    double totals[SHORT_INPUT + 1] = {0}, scores[SHORT_INPUT + 1] = {0};
    pass_background(text, totals, NULL);
    for (size_t i = 0; i < lines->count; i++) {
        const abelrun_run *line = &lines->items[i];
        double *with_it = filled(length + 1, NONE);
        for (long from = (long)line->start, end = (long)line->end; from < end; from++) {
            scores_of(text, line, from, end - from, scores);
            for (long to = from; to <= end; to++)
                raise_to(&with_it[to], totals[from] + scores[to - from] - LOCUS_BITS);
        }
        pass_background(text, with_it, NULL);
        memcpy(totals, with_it, (size_t)(length + 1) * sizeof *totals);
        free(with_it);
    }
    return totals[length];
}

struct totals oracle_totals(const struct record *record, long longest, const run_list *lines)
{
    if (record->length > SHORT_INPUT || longest > SHORT_PERIOD || record->alphabet)
        abort();
    struct text text = text_of(record, 0, record->length);
    struct totals totals = {best_total(&text, longest), total_of_lines(&text, lines)};
    free(text.before);
    return totals;
}

struct totals oracle_decoded_totals(const struct record *record, const abelrun_options *options,
                                    const run_list *lines)
{
    if (record->length > SHORT_INPUT)
        abort();
    struct text text = text_of(record, 0, record->length);
    by_stretch *best = (by_stretch *)filled(sizeof(by_stretch) / sizeof(double), NONE);
    text.decoded = options;
    for (uint32_t number = 1; number <= options->motif_count; number++)
        raise_all(&text, &(abelrun_run){.kind = ABELRUN_KIND_TANDEM, .motif_number = number},
                  *best);
    double up_to[SHORT_INPUT + 1] = {0}, by_loci[SHORT_INPUT + 1] = {0};
    pass_background(&text, up_to, *best);
    for (long to = 1; to <= record->length; to++)
        for (long from = 0; from < to; from++)
            raise_to(&by_loci[to], by_loci[from] + fmax(0, (*best)[from][to] - LOCUS_BITS));
    struct totals totals = {up_to[record->length], total_of_lines(&text, lines),
                            by_loci[record->length]};
    free(best);
    free(text.before);
    return totals;
}
