/* Inputs as files, in a folder of the fuzzer's own. */
#ifndef FILES_H
#define FILES_H

#include <unistd.h>

#include "fuzz.h"
#include "program/support/text.h"

static char folder[] = "/tmp/abelrun-fuzz-XXXXXX";

/* Returns its path, for remove_files(). */
static inline char *save(const char *name, const void *bytes, size_t count)
{
    if (ends_with(folder, "XXXXXX"))
        REQUIRE(mkdtemp(folder));
    char *path = formatted("%s/%s", folder, name);
    FILE *file = fopen(path, "wb");
    REQUIRE(file && fwrite(bytes, 1, count, file) == count && fclose(file) == 0);
    return path;
}

static inline void remove_files(char **paths, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        REQUIRE(unlink(paths[i]) == 0);
        free(paths[i]);
    }
    REQUIRE(rmdir(folder) == 0);
    memset(strrchr(folder, '-') + 1, 'X', 6);
}

#endif
