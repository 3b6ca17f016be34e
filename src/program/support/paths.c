#include "program/support/paths.h"

#include <limits.h>
#include <stdio.h>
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

/* The descriptor that this very name stands for, or -1. */
static int descriptor_at(const char *path)
{
    if (strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(path, "/dev/stderr") == 0)
        return STDERR_FILENO;
    const char *digits = path + folder_length(path);
    if (!*digits || strlen(digits) > 9 || digits[strspn(digits, "0123456789")])
        return -1;
    char folder[PATH_MAX], real[PATH_MAX], own[PATH_MAX];
    (void)snprintf(folder, sizeof folder, "%.*s.", folder_length(path), path);
    bool is_own = strcmp(folder, "/dev/fd/.") == 0 ||
                  (realpath(folder, real) && realpath("/dev/fd", own) && strcmp(real, own) == 0);
    return is_own ? (int)strtol(digits, NULL, 10) : -1;
}

char *follow_links(const char *start)
{
    char *path = strdup(start), link[PATH_MAX];
    for (int links = 0; path && links < MOST_LINKS && descriptor_at(path) < 0; links++) {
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
    if (is_standard_stream(path))
        return STDOUT_FILENO;
    char *final = follow_links(path);
    int descriptor = descriptor_at(final ? final : path);
    free(final);
    return descriptor;
}

char *local_path_with_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path + folder_length(path), '.');
    char *stem = dot ? strndup(path, (size_t)(dot - path)) : strdup(path);
    char *name = stem ? local_path(stem, extension) : NULL;
    free(stem);
    return name;
}

char *local_path(const char *path, const char *suffix)
{
    return formatted("%s%s%s", path[0] == '/' ? "" : "./", path, suffix);
}
