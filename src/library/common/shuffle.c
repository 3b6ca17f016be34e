/* The controls. An order that keeps the counts of pairs is a walk that uses each pair once, as an
 * edge from its first letter to its second. Such a walk is given by the order in which it leaves
 * each letter, and any orders will do whose last exits form a tree towards the final letter. So a
 * tree is drawn evenly, by Wilson's method, and the other exits are shuffled. */
#include "library/common/shuffle.h"

#include "library/common/array.h"
#include "library/common/settings.h"

/* By Steele, Lea and Flood's SplitMix64. */
static uint64_t next_random(uint64_t *state)
{
    uint64_t mixed = *state += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
    return mixed ^ mixed >> 31;
}

struct deck {
    uint8_t *cards;
    size_t count;
};

static uint8_t take_card(struct deck *deck, size_t index)
{
    uint8_t card = deck->cards[index];
    deck->cards[index] = deck->cards[--deck->count];
    return card;
}

static size_t any_card(const struct deck *deck, uint64_t *state)
{
    return (size_t)(next_random(state) % deck->count);
}

static void shuffle_letters(const struct alphabet *alphabet, uint8_t *letters, size_t count,
                            uint64_t *state, uint8_t *room)
{
    const uint8_t *is_letter = alphabet->membership.of;
    struct deck deck = {room};
    for (size_t i = 0; i < count; i++) {
        room[deck.count] = letters[i];
        deck.count += is_letter[letters[i]];
    }
    for (size_t i = 0; deck.count > 0; i++)
        if (is_letter[letters[i]])
            letters[i] = take_card(&deck, any_card(&deck, state));
}

/* Takes each letter's last exit out of its deck. A walk from each letter runs into the tree so far,
 * and joins it without its loops. */
static void draw_last_exits(const struct alphabet *alphabet, struct deck *exits, uint8_t final,
                            uint64_t *state, uint8_t *last_exits)
{
    const uint8_t *code = alphabet->code;
    bool is_in_tree[ABELRUN_LETTERS] = {false};
    size_t chosen[ABELRUN_LETTERS] = {0};
    is_in_tree[final] = true;
    for (uint8_t first = 0; first < alphabet->size; first++) {
        if (!exits[first].count)
            continue;
        for (uint8_t at = first; !is_in_tree[at]; at = code[exits[at].cards[chosen[at]]])
            chosen[at] = any_card(&exits[at], state);
        for (uint8_t at = first; !is_in_tree[at]; at = code[last_exits[at]]) {
            last_exits[at] = take_card(&exits[at], chosen[at]);
            is_in_tree[at] = true;
        }
    }
}

/* All `count` > 0 letters are in the alphabet. */
static void shuffle_pairs(const struct alphabet *alphabet, uint8_t *letters, size_t count,
                          uint64_t *state, uint8_t *room)
{
    const uint8_t *code = alphabet->code;
    struct deck exits[ABELRUN_LETTERS] = {{NULL}};
    for (size_t i = 1; i < count; i++)
        exits[code[letters[i - 1]]].count++;
    for (struct deck *deck = exits; deck < exits + alphabet->size; deck++) {
        deck->cards = room;
        room += deck->count;
        deck->count = 0;
    }
    for (size_t i = 1; i < count; i++) {
        struct deck *deck = &exits[code[letters[i - 1]]];
        deck->cards[deck->count++] = letters[i];
    }
    uint8_t last_exits[ABELRUN_LETTERS] = {0};
    draw_last_exits(alphabet, exits, code[letters[count - 1]], state, last_exits);
    for (size_t i = 1; i < count; i++) {
        uint8_t at = code[letters[i - 1]];
        letters[i] =
            exits[at].count ? take_card(&exits[at], any_card(&exits[at], state)) : last_exits[at];
    }
}

void abelrun_shuffle_with(const struct alphabet *alphabet, uint8_t *letters, size_t count,
                          uint64_t seed, bool keeps_pairs, uint8_t *deck)
{
    uint64_t state = next_random(&seed);
    if (!keeps_pairs)
        shuffle_letters(alphabet, letters, count, &state, deck);
    for (size_t from = 0, to = 0; keeps_pairs && from < count; from = ++to) {
        while (to < count && alphabet->membership.of[letters[to]])
            to++;
        if (to > from)
            shuffle_pairs(alphabet, letters + from, to - from, &state, deck);
    }
}

abelrun_status abelrun_shuffle(char *letters, size_t count, uint64_t seed, bool keep_pairs,
                               const abelrun_options *options)
{
    struct settings settings;
    abelrun_status status =
        letters || !count ? abelrun_settings_init(&settings, options) : ABELRUN_BAD_ARGUMENT;
    if (status != ABELRUN_OK || !count)
        return status;
    uint8_t *deck = malloc(count);
    if (!deck)
        return ABELRUN_NO_MEMORY;
    abelrun_shuffle_with(&settings.alphabet, (uint8_t *)letters, count, seed, keep_pairs, deck);
    free(deck);
    return ABELRUN_OK;
}
