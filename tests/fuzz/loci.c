/* Any letters, copied and mutated as the input says: every engine gives the oracle's loci. */
#include "../library/oracle.h"
#include "fuzz.h"

enum {
    PERIOD,
    FLAGS,
    CHUNK,
    SETTINGS
};

static int digest_locus(const abelrun_run *run, void *digest)
{
    const uint64_t fields[] = {run->start,  run->end,          run->head, run->tail,
                               run->copies, run->score_tenths, run->kind, run->identity_tenths};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        mix(digest, fields[i]);
    for (size_t i = 0; run->motif && i < run->period; i++)
        mix(digest, (uint8_t)run->motif[i]);
    return 0;
}

/* A byte is a letter, or copies some letters from the last distance, or sets that distance. */
static size_t unpack(const uint8_t *data, size_t size, char *word, size_t room)
{
    size_t length = 0, distance = 1;
    for (const uint8_t *byte = data; byte < data + size && length < room; byte++) {
        if (*byte < 0x80)
            word[length++] = "ACGTN"[*byte < 0x7c ? *byte % 4 : 4];
        else if (*byte >= 0xc0)
            distance = 1 + *byte % 64U;
        for (size_t i = 0;
             *byte >> 6 == 2 && i <= *byte % 64U && distance <= length && length < room;
             i++, length++)
            word[length] = word[length - distance];
    }
    return length;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char word[3000];
    if (size <= SETTINGS)
        return -1;
    size_t length = unpack(data + SETTINGS, size - SETTINGS, word, sizeof word);
    size_t chunk = 1 + 9 * (size_t)data[CHUNK];
    struct question question = {.first = 1, .last = 1U + data[PERIOD] % 100, .is_for_loci = true};
    abelrun_options *options = &question.options;
    abelrun_options_init(options);
    options->keep_redundant = data[FLAGS] & 1;
    options->letters = data[FLAGS] & 2 ? "ACG" : ABELRUN_DNA;

    run_list loci = {0};
    uint64_t expected = 0;
    oracle_answer(word, length, &question, &loci);
    for (size_t i = 0; i < loci.count; i++)
        digest_locus(&loci.items[i], &expected);
    free(loci.items);
    forget_copies();

    for (options->engine = ABELRUN_ENGINE_PORTABLE; abelrun_engine_name(options->engine);
         options->engine++) {
        if (!abelrun_engine_available(options->engine))
            continue;
        uint64_t digest = 0;
        abelrun_search *search;
        REQUIRE(abelrun_search_new_loci(&search, &(abelrun_period_range){1, question.last}, 1,
                                        options, digest_locus, &digest) == ABELRUN_OK);
        for (size_t done = 0; done < length; done += chunk)
            REQUIRE(abelrun_search_feed(search, word + done, LESSER(chunk, length - done)) ==
                    ABELRUN_OK);
        REQUIRE(abelrun_search_finish(search) == ABELRUN_OK);
        abelrun_search_free(search);
        REQUIRE(digest == expected);
    }
    return 0;
}
