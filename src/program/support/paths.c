#include "program/support/paths.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "program/support/text.h"

#define MOST_LINKS 40

bool is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

const char *name_of_input(const char *path)
{
    return is_standard_stream(path) ? "standard input" : path;
}

const char *name_of_output(const char *path)
{
    return is_standard_stream(path) ? "standard output" : path;
}

bool input_status(const char *path, struct stat *status)
{
    return (is_standard_stream(path) ? fstat(STDIN_FILENO, status) : stat(path, status)) == 0;
}

int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

char *follow_links(const char *start)
{
    char *path = strdup(start), link[4096];
    for (int links = 0; path && links < MOST_LINKS; links++) {
        ssize_t length = readlink(path, link, sizeof link - 1);
        if (length < 0)
            break;
        link[length] = '\0';
        char *next = formatted("%.*s%s", link[0] == '/' ? 0 : folder_length(path), path, link);
        free(path);
        path = next;
    }
    return path;
}

int named_descriptor(const char *path)
{
    if (is_standard_stream(path) || strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(path, "/dev/stderr") == 0)
        return STDERR_FILENO;
    if (!starts_with(path, "/dev/fd/") && !starts_with(path, "/proc/self/fd/"))
        return -1;
    const char *digits = path + folder_length(path);
    uint64_t number;
    return parse_count(&digits, &number) && !*digits && number < INT32_MAX ? (int)number : -1;
}

char *local_path(const char *path, const char *suffix)
{
    return formatted("%s%s%s", path[0] == '/' ? "" : "./", path, suffix);
}
