#include "library/common/score.h"

#include <math.h>

#include "library/common/array.h"

/* The most lopsided backgrounds that real genomes show. */
#define LEAST_GC_SHARE 0.2
#define LEAST_STRAND_SHARE 0.4

/* Stirling's series, exact to rounding from 32 on. lgamma() would write to a global. */
static double stirling(double n)
{
    const double two_pi = 6.283185307179586, log2_e = 1.4426950408889634;
    double square = n * n;
    double correction =
        (1 / 12.0 - (1 / 360.0 - (1 / 1260.0 - 1 / (1680 * square)) / square) / square) / n;
    return n * log2(n) + log2(two_pi * n) / 2 + (correction - n) * log2_e;
}

void abelrun_scorer_init(struct scorer *scorer, const struct alphabet *alphabet,
                         abelrun_background background)
{
    scorer->letters = alphabet->size;
    scorer->is_dna = alphabet->is_dna;
    scorer->is_own = background == ABELRUN_BACKGROUND_OWN;
    double factorial = 1;
    for (unsigned n = 0; n < COUNT_OF(scorer->log_factorials); n++) {
        if (n > 0 && n < 32)
            factorial *= n;
        scorer->log_factorials[n] = n < 32 ? log2(factorial) : stirling(n);
    }
}

static double log_factorial(const struct scorer *scorer, uint64_t n)
{
    return n < COUNT_OF(scorer->log_factorials) ? scorer->log_factorials[n] : stirling((double)n);
}

/* The surprise of a two-way split under the coin that suits it best, among coins that show each
 * side at least `least_share` of the time. */
static double split_bits(const struct scorer *scorer, uint32_t one, uint32_t other,
                         double least_share)
{
    uint32_t fewer = LESSER(one, other), more = GREATER(one, other);
    if (more == 0)
        return 0;
    double share = GREATER((double)fewer / (fewer + more), least_share);
    double ways = log_factorial(scorer, fewer + more) - log_factorial(scorer, fewer) -
                  log_factorial(scorer, more);
    return -(ways + fewer * log2(share) + more * log2(1 - share));
}

double abelrun_content_bits(const struct scorer *scorer, uint32_t weak, uint32_t strong)
{
    return split_bits(scorer, weak, strong, LEAST_GC_SHARE);
}

double abelrun_skew_bits(const struct scorer *scorer, uint32_t letter, uint32_t complement)
{
    return split_bits(scorer, letter, complement, LEAST_STRAND_SHARE);
}

/* The bits to choose among the orders of so many blocks' letters. Each letter is added together
 * with its complement, so that both strands round alike. */
static double order_bits(const struct scorer *scorer, const uint32_t *counts, uint64_t copies)
{
    uint64_t length = 0;
    double same = 0;
    for (unsigned low = 0, high = scorer->letters; low < high--; low++) {
        const uint64_t one = copies * counts[low], other = low < high ? copies * counts[high] : 0;
        length += one + other;
        same += log_factorial(scorer, one) + log_factorial(scorer, other);
    }
    return log_factorial(scorer, length) - same;
}

uint64_t abelrun_own_tenths(const struct scorer *scorer, const uint32_t *counts, uint64_t copies)
{
    double bits =
        order_bits(scorer, counts, copies) - (double)copies * order_bits(scorer, counts, 1);
    return (uint64_t)(fmax(0, bits) * 10 + 0.5);
}

/* The surprise of the counts if letters are drawn in their own shares. */
static double own_block_bits(const struct scorer *scorer, const uint32_t *counts, uint32_t period)
{
    double bits = 0;
    for (unsigned code = 0; code < scorer->letters; code++)
        bits += counts[code] ? counts[code] * log2((double)period / counts[code]) : 0;
    return fmax(0, bits - order_bits(scorer, counts, 1));
}

double abelrun_block_bits(const struct scorer *scorer, const uint32_t *counts, uint32_t period)
{
    enum {
        A,
        C,
        G,
        T
    };
    if (scorer->is_own)
        return own_block_bits(scorer, counts, period);
    if (scorer->is_dna)
        return abelrun_content_bits(scorer, counts[A] + counts[T], counts[C] + counts[G]) +
               abelrun_skew_bits(scorer, counts[A], counts[T]) +
               abelrun_skew_bits(scorer, counts[C], counts[G]);

    double ways = log_factorial(scorer, period);
    for (unsigned code = 0; code < scorer->letters; code++)
        ways -= log_factorial(scorer, counts[code]);
    return fmax(0, period * log2(scorer->letters) - ways);
}

/* No binomial outcome has a chance over 0.47 divided by the standard deviation. Nor is a block
 * likelier than the likeliest letter, since only one letter can complete it. */
double abelrun_least_block_bits(const struct scorer *scorer, uint64_t period)
{
    double length = (double)period, letters = scorer->letters;
    if (scorer->is_own) /* of ACAC's orders, two in three have equal blocks, and no word's have more
                         */
        return log2(1.5);
    if (scorer->is_dna) /* the content, and the skew of the commoner pair */
        return fmax(1, log2(length / 1.6));
    return log2(fmax(letters, sqrt(length * (letters - 1)) / letters / 0.47));
}
