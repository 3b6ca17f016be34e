/* Any file with any .fai and .gzi: if they are believed, they give the records of streaming. */
#include <htslib/bgzf.h>
#include <htslib/hts_log.h>

#include "files.h"
#include "program/input/indexed.h"
#include "program/input/reader.h"

#define LONGEST 4096

static void compare(struct indexed *indexed, const char *path, const struct settings *settings)
{
    struct diagnostics diagnostics = {0};
    struct input input = {.diagnostics = &diagnostics};
    struct reader *reader = reader_new(&input, settings, (struct tap){0}, 0);
    struct record_stream *stream = reader_open(reader, &(struct opening){path});
    size_t record = 0;
    for (const struct place *place; (place = stream->next_record(stream)); record++) {
        static uint8_t streamed[2 * LONGEST], fetched[2 * LONGEST];
        while (stream->has_letters(stream))
            stream->take_letters(stream, streamed + stream->position, LONGEST / 2);
        REQUIRE(record < indexed_count(indexed) &&
                strcmp(place->name, indexed_name(indexed, record)) == 0);
        REQUIRE(stream->position == indexed_length(indexed, record));
        REQUIRE(indexed_fetch(indexed, record, 0, stream->position, fetched));
        REQUIRE(memcmp(streamed, fetched, stream->position) == 0);
    }
    REQUIRE(record == indexed_count(indexed) && !diagnostics.failed);
    reader_close(reader);
    reader_free(reader);
}

/* In two blocks. */
static void compress_file(const char *path, const uint8_t *text, size_t length)
{
    BGZF *file = bgzf_open(path, "w");
    REQUIRE(file && bgzf_write(file, text, length / 2) >= 0 && bgzf_flush(file) == 0);
    REQUIRE(bgzf_write(file, text + length / 2, length - length / 2) >= 0 && bgzf_close(file) == 0);
}

/* Four bytes give a record's numbers in the index, so that chance can make one fit. With the top
 * bit of the first byte set, the file is BGZF, and two more bytes place its second block. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t records = size ? data[0] % 4 : 0, first = 3 + 4 * records;
    if (size < first || size > LONGEST)
        return -1;
    hts_set_log_level(HTS_LOG_OFF);
    char index[256];
    size_t length = 0;
    for (const uint8_t *next = data + 3; next < data + first; next += 4)
        length += (size_t)sprintf(index + length, "%c\t%d\t%d\t%d\t%d\n", 'a' + next[3] / 128,
                                  next[0] % 16, next[1] % 32, next[2] % 8, next[3] % 8);
    const uint8_t blocks[24] = {1, [8] = data[1], [16] = data[2]};
    bool is_raw = data[0] & 64; /* then the text is the index too */
    char *paths[] = {save("in", data + first, size - first),
                     is_raw ? save("in.fai", data + first, size - first)
                            : save("in.fai", index, length),
                     save("in.gzi", blocks, sizeof blocks)};
    if (data[0] & 128)
        compress_file(paths[0], data + first, size - first);

    struct settings settings;
    REQUIRE(abelrun_settings_init(&settings, NULL) == ABELRUN_OK);
    struct diagnostics diagnostics = {0};
    struct indexed *indexed = indexed_open(paths[0], settings.kernels, &diagnostics);
    if (indexed)
        compare(indexed, paths[0], &settings);
    indexed_close(indexed);
    remove_files(paths, COUNT_OF(paths));
    return 0;
}
