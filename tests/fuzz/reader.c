/* Any bytes as a file: the records, or the refusal, are the same whatever the engine and read size.
 */
#include "program/input/reader.h"

#include <htslib/hts_log.h>
#include <unistd.h>

#include "fuzz.h"
#include "program/support/text.h"

struct digester {
    struct sink sink;
    uint64_t digest;
    size_t room;
    uint8_t letters[200 + KERNEL_SLACK];
};

static void begin_record(struct sink *sink, const struct place *place)
{
    REQUIRE(*place->name && !strpbrk(place->name, " \t\r\n"));
    for (size_t i = 0, length = strlen(place->name); i <= length; i++)
        mix(&((struct digester *)sink)->digest, (uint8_t)place->name[i]);
}

static uint8_t *reserve(struct sink *sink, size_t *count)
{
    *count = ((struct digester *)sink)->room;
    return ((struct digester *)sink)->letters;
}

static void commit(struct sink *sink, size_t count)
{
    struct digester *digester = (struct digester *)sink;
    REQUIRE(count <= digester->room);
    for (size_t i = 0; i < count; i++) {
        uint8_t letter = digester->letters[i];
        REQUIRE(letter > ' ' && letter <= '~' && letter != '>');
        mix(&digester->digest, letter);
    }
}

static void end_record(struct sink *sink)
{
    mix(&((struct digester *)sink)->digest, '\n');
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
    struct digester digester = {
        {begin_record, reserve, commit, NULL, end_record}, .digest = 1, .room = room};
    struct reader *reader =
        reader_new(&input, &settings, &digester.sink, (struct tap){0}, read_size);
    reader_read(reader, path);
    reader_free(reader);

    const char *message = diagnostics.message;
    REQUIRE(!diagnostics.failed || starts_with(message, path));
    for (size_t step; *message; message += step)
        REQUIRE((step = printable_length(message, strlen(message))) > 0);
    return diagnostics.failed ? 0 : digester.digest;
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
