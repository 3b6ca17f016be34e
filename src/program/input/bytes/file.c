/* The lowest layer: a file descriptor. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "program/input/bytes/source.h"
#include "program/support/paths.h"

/* Results wait no longer than this for more input: seldom enough to cost nothing, and soon enough
 * for a person. */
#define PAUSE_MILLISECONDS 100

struct file {
    struct source source;
    int descriptor;
    bool is_regular, can_seek;
    int64_t due; /* when what has been read must be passed on; 0 if nothing waits */
};

static int64_t milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* Only ever for a while: on macOS, poll() misses the end of a FIFO and refuses a terminal, so the
 * waiting proper is left to read(). */
static bool gets_ready(const struct file *file, int64_t wait)
{
    struct pollfd request = {.fd = file->descriptor, .events = POLLIN};
    return wait > 0 && poll(&request, 1, (int)wait) > 0 && !(request.revents & POLLNVAL);
}

static size_t read_file(struct source *source, uint8_t *bytes, size_t size)
{
    struct file *file = (struct file *)source;
    struct input *input = source->input;
    if (file->due && input->on_pause && !gets_ready(file, file->due - milliseconds())) {
        input->on_pause(input->context);
        file->due = 0;
    }
    for (;;) {
        ssize_t count = input->diagnostics->failed ? 0 : read(file->descriptor, bytes, size);
        if (count >= 0) {
            if (!file->is_regular && !file->due)
                file->due = milliseconds() + PAUSE_MILLISECONDS;
            input->offset += (uint64_t)count;
            return (size_t)count;
        }
        if (errno == EAGAIN)
            gets_ready(file, PAUSE_MILLISECONDS);
        else if (errno != EINTR)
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
    /* Opening a FIFO, or its first read, may take long, and the files before it have results. */
    struct stat status = {0};
    if (input->on_pause && input_status(path, &status) && !S_ISREG(status.st_mode))
        input->on_pause(input->context);
    int descriptor = is_standard_stream(path) ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    struct file *file = NULL;
    if (descriptor < 0 && errno == ENOENT && strstr(path, "://"))
        fail_at(input->diagnostics, &input->place,
                "no such file, and URLs are not fetched; pipe it in: curl -fsSL URL | abelrun ...");
    else if (descriptor < 0 || fstat(descriptor, &status) != 0)
        fail_system(input->diagnostics, input->place.file, "open");
    else if (S_ISDIR(status.st_mode))
        fail_at(input->diagnostics, &input->place, "is a directory; name the files in it");
    else
        require_memory(input->diagnostics, (file = malloc(sizeof *file)) != NULL);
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
