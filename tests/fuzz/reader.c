/* Any bytes as a file: the records, or the refusal, are the same whatever the engine and read size.
 */
#include "program/input/reader.h"

#include <htslib/hts_log.h>
#include <unistd.h>

#include "fuzz.h"
#include "program/support/text.h"

static uint64_t digest_records(struct record_stream *stream, size_t room)
{
    uint64_t digest = 1;
    uint8_t letters[200 + KERNEL_SLACK];
    for (const struct place *place; (place = stream->next_record(stream));) {
        REQUIRE(*place->name && !strpbrk(place->name, " \t\r\n"));
        for (size_t i = 0, length = strlen(place->name); i <= length; i++)
            mix(&digest, (uint8_t)place->name[i]);
        while (stream->has_letters(stream)) {
            size_t count = stream->take_letters(stream, letters, room);
            REQUIRE(count <= room);
            for (size_t i = 0; i < count; i++) {
                REQUIRE(letters[i] > ' ' && letters[i] <= '~' && letters[i] != '>');
                mix(&digest, letters[i]);
            }
        }
        mix(&digest, stream->position);
    }
    return digest;
}

/* 0 for a refusal. */
static uint64_t digest_of(const char *path, abelrun_engine engine, size_t read_size, size_t room)
{
    abelrun_options options;
    abelrun_options_init(&options);
    options.engine = engine;
    struct settings settings;
    REQUIRE(abelrun_settings_init(&settings, &options) == ABELRUN_OK);
    struct diagnostics diagnostics = {0};
    struct input input = {.diagnostics = &diagnostics};
    struct reader *reader = reader_new(&input, &settings, (struct tap){0}, read_size);
    struct record_stream *stream = reader_open(reader, &(struct opening){path});
    uint64_t digest = stream ? digest_records(stream, room) : 0;
    if (stream)
        reader_close(reader);
    reader_free(reader);

    const char *message = diagnostics.message;
    REQUIRE(!diagnostics.failed || starts_with(message, path));
    for (size_t step; *message; message += step)
        REQUIRE((step = printable_length(message, strlen(message))) > 0);
    return diagnostics.failed ? 0 : digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    hts_set_log_level(HTS_LOG_OFF);
    FILE *file = tmpfile();
    REQUIRE(file && write(fileno(file), data, size) == (ssize_t)size);
    char *path = formatted("/dev/fd/%d", fileno(file));
    REQUIRE(digest_of(path, ABELRUN_ENGINE_AUTO, 0, 200) ==
            digest_of(path, ABELRUN_ENGINE_PORTABLE, 1 + size % 7, 1 + size % 5));
    free(path);
    return fclose(file);
}
