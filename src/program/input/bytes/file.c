/* The lowest layer: a file descriptor. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "program/input/bytes/source.h"
#include "program/support/paths.h"

/* Longer than a busy writer leaves a pipe empty, shorter than a person notices. */
#define PAUSE_MILLISECONDS 50

struct file {
    struct source source;
    int descriptor;
    bool is_regular, can_seek;
};

static void wait_for_bytes(const struct file *file)
{
    struct input *input = file->source.input;
    struct pollfd request = {.fd = file->descriptor, .events = POLLIN};
    if (poll(&request, 1, PAUSE_MILLISECONDS) != 0)
        return;
    if (input->on_pause)
        input->on_pause(input->context);
    if (!input->diagnostics->failed)
        poll(&request, 1, -1);
}

static size_t read_file(struct source *source, uint8_t *bytes, size_t size)
{
    struct file *file = (struct file *)source;
    struct input *input = source->input;
    for (;;) {
        if (!file->is_regular)
            wait_for_bytes(file);
        ssize_t count = input->diagnostics->failed ? 0 : read(file->descriptor, bytes, size);
        if (count >= 0) {
            input->offset += (uint64_t)count;
            return (size_t)count;
        }
        if (errno != EINTR && errno != EAGAIN)
            return fail_at(input->diagnostics, &input->place, "cannot read: %s", strerror(errno));
    }
}

static void release_file(struct source *source)
{
    close(((struct file *)source)->descriptor);
}

struct source *file_open(const char *path, struct input *input)
{
    input->place = (struct place){.file = name_of_input(path)};
    input->offset = 0;
    int descriptor = is_standard_stream(path) ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    struct stat status = {0};
    struct file *file = NULL;
    if (descriptor < 0 && errno == ENOENT && strstr(path, "://"))
        fail_at(input->diagnostics, &input->place,
                "no such file, and URLs are not fetched; pipe it in: curl -fsSL URL | abelrun ...");
    else if (descriptor < 0 || fstat(descriptor, &status) != 0)
        fail_system(input->diagnostics, input->place.file, "open");
    else if (S_ISDIR(status.st_mode))
        fail_at(input->diagnostics, &input->place, "is a directory; name the files in it");
    else
        allocated(input->diagnostics, (file = malloc(sizeof *file)) != NULL);
    if (!file) {
        if (descriptor >= 0)
            close(descriptor);
        return NULL;
    }
    *file = (struct file){
        .source = {.read = read_file, .release = release_file, .input = input},
        .descriptor = descriptor,
        .is_regular = S_ISREG(status.st_mode),
        .can_seek = S_ISREG(status.st_mode) && lseek(descriptor, 0, SEEK_CUR) == 0,
    };
    return &file->source;
}

int file_descriptor(const struct source *source)
{
    const struct file *file = (const struct file *)source;
    return file->can_seek ? file->descriptor : -1;
}

bool file_seek(struct source *source, uint64_t offset)
{
    source->peeked_count = 0;
    source->input->offset = offset;
    source->ended = false;
    return lseek(file_descriptor(source), (off_t)offset, SEEK_SET) >= 0 ||
           fail_system(source->input->diagnostics, source->input->place.file, "seek");
}
