/* Each kernel against a plain loop, on arrays that end where their slack does, at a guard page. */
#include "support.h"

#include <ctype.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "kernels/kernels.h"

#define ROOM ((size_t)1 << 17)
#define ROUNDS 1500

static uint8_t *guards[3];

static int set_up(void **state)
{
    int zero = open("/dev/zero", O_RDONLY);
    for (size_t i = 0; i < COUNT_OF(guards); i++) {
        uint8_t *area = mmap(NULL, 2 * ROOM, PROT_READ | PROT_WRITE, MAP_PRIVATE, zero, 0);
        if (area == MAP_FAILED || mprotect(area + ROOM, ROOM, PROT_NONE) != 0)
            return -1;
        guards[i] = area + ROOM;
    }
    return close(zero) || announce(state);
}

static void *guarded(size_t which, size_t count, size_t size)
{
    return guards[which] - (count + KERNEL_SLACK) * size;
}

/* Mostly `usual`, with any byte at all now and then; the slack is filled likewise. */
static uint8_t *random_text(size_t length, const char *usual)
{
    uint8_t *text = guarded(0, length, 1);
    random_word((char *)text, length + KERNEL_SLACK, usual);
    for (size_t odd = random_below(3); odd > 0; odd--)
        text[random_below(length + 1)] = (uint8_t)random_below(256);
    return text;
}

static void copy_letters(void **state)
{
    (void)state;
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    for (int round = 0; round < ROUNDS; round++) {
        size_t length = random_below(300), consumed = 0, kept = 0;
        uint8_t *text = random_text(length, round % 2 ? "AZaz\n\n*-." : "ACGTNacgtnACGTNacgtn\n");
        uint8_t *letters = guarded(1, length, 1), expected[300];
        for (; consumed < length; consumed++) {
            uint8_t byte = text[consumed];
            if (isalpha(byte) || byte == '*' || byte == '-' || byte == '.')
                expected[kept++] = byte;
            else if (byte != '\n')
                break;
        }
        struct copied got = abelrun_kernels(engine)->copy_letters(text, length, letters);
        assert_int_equal(got.consumed, consumed);
        assert_int_equal(got.letters, kept);
        assert_memory_equal(letters, expected, kept);
    }
}

static void span_between(void **state)
{
    (void)state;
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    for (int round = 0; round < ROUNDS; round++) {
        size_t length = random_below(300), span = 0;
        uint8_t *text = random_text(length, "!I~"), high = round % 2 ? '~' : 255;
        while (span < length && text[span] >= '!' && text[span] <= high)
            span++;
        assert_int_equal(abelrun_kernels(engine)->span_between(text, length, '!', high), span);
    }
}

static void weights_and_their_sums(void **state)
{
    (void)state;
    struct weights weights = {{0}};
    for (size_t byte = 64; byte < 128; byte++)
        weights.of[byte] = (uint8_t)random_below(256);
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    for (int round = 0; round < ROUNDS; round++) {
        size_t length = random_below(300);
        uint8_t *text = random_text(length, "@AOPZ_`aopz\x7f?\x80\xc1"),
                *sums = guarded(1, length + 1, 1);
        sums[0] = (uint8_t)round;
        abelrun_kernels(engine)->prefix_sums(text, length, &weights, sums);
        uint64_t total = 0;
        for (size_t i = 0; i < length; i++) {
            total += weights.of[text[i]];
            assert_int_equal(sums[i + 1], (total + (uint64_t)round) % 256);
        }
        assert_int_equal(abelrun_kernels(engine)->total_weight(text, length, &weights), total);
    }
}

static void find_blocks(void **state)
{
    (void)state;
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    for (int round = 0; round < ROUNDS; round++) {
        bool squares = round % 2;
        unsigned blocks = squares ? 2 : 2 + (unsigned)random_below(7);
        size_t count = round < 20 ? KERNEL_MAX_POSITIONS : 1 + random_below(300);
        size_t period = 1 + random_below(70), length = count + blocks * period,
               rarity = 1 + random_below(99);
        uint8_t *sums = guarded(0, length, 1), weight = (uint8_t)(period * 200);
        for (size_t i = 1; i < length + KERNEL_SLACK; i++)
            sums[i] = (uint8_t)(sums[i - 1] + 200 + (random_below(rarity) == 0));
        uint32_t *offsets = guarded(2, count, sizeof *offsets);
        const struct kernels *kernels = abelrun_kernels(engine);
        size_t found = squares ? kernels->find_squares(sums, count, period, weight, offsets)
                               : kernels->find_equal_blocks(sums, count, period, blocks, offsets);
        size_t expected = 0;
        for (size_t i = 0; i < count; i++) {
            uint8_t wanted = squares ? weight : (uint8_t)(sums[i + period] - sums[i]);
            bool hit = true;
            for (size_t block = 0, at = i; block < blocks; block++, at += period)
                hit = hit && (uint8_t)(sums[at + period] - sums[at]) == wanted;
            if (hit)
                assert_int_equal(offsets[expected++], i);
        }
        assert_int_equal(found, expected);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(copy_letters),
        cmocka_unit_test(span_between),
        cmocka_unit_test(weights_and_their_sums),
        cmocka_unit_test(find_blocks),
    };
    return cmocka_run_group_tests(tests, set_up, NULL);
}
