/* Every tuned number of loci. scripts/measure_loci.py shows what a change does. */
#ifndef ABELRUN_LOCI_TUNING_H
#define ABELRUN_LOCI_TUNING_H

#include "library/kernels/pass.h"

static const struct tuning {
    /* ---- The objective, as docs/loci-model.md defines it. These change the right answer. ---- */

    /* Bits that each locus costs the parse. Fewer split noisy repeats at chance variants, and more
     * swallow short neighbours, such as five CGG after seven CAG. */
    int locus_bits;
    /* Bits for a change of level within a locus: fewer than for a new one, so an array stays whole.
     */
    int change_bits;
    /* The share of letters that are wrong, for nearly exact, usual and decayed repeats. The last
     * level is for satellites. It counts a share of the ways to err, so edits are cheaper, but it
     * has a fee in bits. Whatever interrupts a satellite must pay that again. */
    struct level {
        double error_rate, ways_share;
        int fee_bits;
    } levels[LEVELS];
    /* A jump counts as so many edits, and one more for so many columns. It bridges a long indel. If
     * it is cheaper, it strings neighbouring transposons together. */
    int jump_edits, jump_columns;
    /* Each letter of a motif past this many costs a bit more. Two diverged copies of so long a unit
     * are mostly a pair of transposons, which would hide the microsatellites in them. */
    int long_motif;
    /* Up to this period a motif is a rival of wanted ones, and a wanted one is paid for in full. */
    int short_motif;
    /* The background counts the bases within this many on each side, and this many more of each
     * class. A narrower one takes its content from the repeat itself, as does a short read without
     * the extra ones. The radius may not pass PADDING - BAND. */
    int gc_radius, gc_prior;
    /* The share of a tract that its two letters have. A higher one takes noisy repeats for tracts.
     */
    double tract_share;
    /* Bits more for a tract that is not of A and T or of C and G, as genomes have far fewer. */
    int skew_bits;
    /* A motif is a repeat of a shorter unit if that saves so many bits in each copy and such a
     * share of all, which human satellite 3 does and the halves of satellite 1A do not. Or else if
     * it saves this share of what the motif does, which catches the short multiples of a noisy
     * unit. */
    int unit_bits;
    double unit_share, unit_parity;
    /* Neighbours of one motif are joined if the letters between them cost at most one part in this
     * many of what they save. With fewer parts arrays take in unique sequence, and with more a
     * burst of errors splits a read's repeat. */
    int join_share;

    /* ---- Seeds. These and the rest trade time against how often the best is found. ---- */

    /* The bits of a short word, whose table fits the fastest cache, and of a long one, whose last
     * place is seldom chance even a megabase back. */
    int word_bits, long_word_bits;
    /* Lags, in letters, up to which one word makes a seed, and up to which two do. */
    int short_lag, long_lag;
    /* Half letters of agreement, as `struct agreement` counts them. The first passes the shortest
     * homopolymer of 20 bits. The second passes words in arrays with 25% errors, and so many by
     * chance that it takes two. The third seldom passes chance. */
    int short_agreement, weak_agreement, strong_agreement;
    /* Bits that the letters around a wanted word must save. Fewer could not pay for a motif too. */
    int wanted_bits;
    /* Bits by which a wanted word must be rarer than the number of such words. */
    int wanted_rarity_bits;
    /* Letters of an island on each side of a seed. It must bridge the seeds of a decayed array, and
     * still leave gaps in a genome, where threads and regions can start. */
    int margin;
    /* Letters in a window. It bounds memory, and an eighth of it is searched twice. */
    int window;

    /* ---- Candidates. ---- */

    /* Lags that differ by one part in this many count as the same, since indels move them. */
    int like_lag;
    /* The share of a lag that exact matches must cover, where there seem to be only two copies. */
    double covered_share;
    /* Of 32 letters, how many a third copy of a long unit must share with a second. Copies with 25%
     * errors mostly do, and chance does at about one place in 1,600. */
    int third_copy_matches;
    /* The share of edits at which a first copy is still followed. Two copies with 25% errors each
     * differ by about that much. */
    double rough_error_rate;
    /* The percentage of the edits against one copy that are expected against a consensus. It would
     * be 50 with endless copies, and is 100 with two. */
    int lasting_percent;
    /* An extension may drop by so many bits, and by one part in this many of what it has earned.
     * More bridges longer insertions, at the price of aligning as much unique sequence at each end.
     */
    int least_drop, drop_share;
    /* Bits that each letter past the best adds to the drop, since unrelated letters lose slowly. */
    double stall_bits;
    /* A second copy may lack one part in this many, which is then taken from the flanks. */
    int completion;
    /* The copies, and the least letters, that vote on a motif; and the most rounds of votes. They
     * settle nearly every column at 25% errors. So many letters also try a vector inside a rival.
     */
    int sample_copies, sample_letters, rounds;
    /* Of 32 letters, how many must match for a jump, or for a motif to be tried at an inner lag.
     * Chance gives that in about one column of five million. */
    int probe_matches;
    /* A jump is looked for once an extension has earned so many times the least that one costs. */
    int jump_stake;
    /* How many columns away a jump is looked for. Each look costs in proportion. */
    int jump_reach;
    /* How many of a candidate's edits must recur at a lag for that to be tried: at least the first,
     * and in a satellite the second. Between them, it is about half of what the motif would cost.
     */
    int shared_edits, array_shared_edits;
    /* For each letter of a window: the most letters aligned, and the most points of profile kept.
     */
    int work, depth;
} TUNING = {
    .locus_bits = 14,
    .change_bits = 8,
    .levels = {{0.02, 1, 0}, {0.1, 1, 0}, {0.22, 1, 0}, {0.22, 0.7, 150}},
    .jump_edits = 6,
    .jump_columns = 4,
    .long_motif = 100,
    .short_motif = 12,
    .gc_radius = 240,
    .gc_prior = 48,
    .tract_share = 0.75,
    .skew_bits = 16,
    .unit_bits = 30,
    .unit_share = 0.2,
    .unit_parity = 0.85,
    .join_share = 8,

    .word_bits = 12,
    .long_word_bits = 20,
    .short_lag = 24,
    .long_lag = 512,
    .short_agreement = 24,
    .weak_agreement = 44,
    .strong_agreement = 54,
    .wanted_bits = 22,
    .wanted_rarity_bits = 10,
    .margin = 256,
    .window = 32768,

    .like_lag = 16,
    .covered_share = 0.4,
    .third_copy_matches = 17,
    .rough_error_rate = 0.42,
    .lasting_percent = 60,
    .least_drop = 8,
    .drop_share = 4,
    .stall_bits = 0.375,
    .completion = 8,
    .sample_copies = 40,
    .sample_letters = 1024,
    .rounds = 8,
    .probe_matches = 22,
    .jump_stake = 3,
    .jump_reach = 4096,
    .shared_edits = 2,
    .array_shared_edits = 10,
    .work = 64,
    .depth = 12,
};

#endif
