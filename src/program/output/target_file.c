#include "program/output/target_file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "library/common/array.h"
#include "program/support/paths.h"
#include "program/support/text.h"

/* The output, its index, the statistics and the report. */
static _Atomic(const char *) temporaries[4];

void remove_temporary_files(void)
{
    for (size_t i = 0; i < COUNT_OF(temporaries); i++) {
        const char *path = temporaries[i];
        if (path)
            unlink(path);
    }
}

static void replace_temporary(const char *old, const char *new)
{
    for (size_t i = 0; i < COUNT_OF(temporaries); i++) {
        if (temporaries[i] == old) {
            temporaries[i] = new;
            return;
        }
    }
}

static mode_t new_file_mode(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static int open_temporary(struct target_file *file, const char *path, mode_t mode)
{
    file->final = follow_links(path);
    int folder = file->final ? folder_length(file->final) : 0;
    char *temporary =
        file->final ? formatted("%.*s.%.64s.XXXXXX", folder, file->final, file->final + folder)
                    : NULL;
    if (!temporary)
        return -1;
    /* No signal may come between making the file and listing it. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    int descriptor = mkstemp(temporary);
    if (descriptor >= 0) {
        file->temporary = temporary;
        replace_temporary(NULL, temporary);
        (void)fchmod(descriptor, mode); /* some file systems have no modes */
    } else {
        free(temporary);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return descriptor;
}

static int open_path(struct target_file *file, const char *path)
{
    /* Renaming over one of these would cut the file off from the shell that redirected it. */
    int named = named_descriptor(path);
    if (named >= 0)
        return dup(named);
    struct stat status;
    if (stat(path, &status) != 0)
        return errno == ENOENT && *path ? open_temporary(file, path, new_file_mode()) : -1;
    if (!S_ISREG(status.st_mode))
        return open(path, O_WRONLY);
    return access(path, W_OK) == 0 ? open_temporary(file, path, status.st_mode & 0777) : -1;
}

bool target_file_open(struct target_file *file, const char *path, struct diagnostics *diagnostics)
{
    *file = (struct target_file){.name = name_of_output(path), .diagnostics = diagnostics};
    file->descriptor = open_path(file, path);
    return file->descriptor >= 0 || fail_system(diagnostics, file->name, "write");
}

void target_file_write(struct target_file *file, const void *bytes, size_t count)
{
    for (size_t done = 0; done < count && !file->diagnostics->failed;) {
        ssize_t written = write(file->descriptor, (const char *)bytes + done, count - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = file->descriptor, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            fail_system(file->diagnostics, file->name, "write");
    }
}

bool target_file_close(struct target_file *file)
{
    int descriptor = file->descriptor;
    file->descriptor = -1;
    return descriptor < 0 || close(descriptor) == 0 ||
           fail_system(file->diagnostics, file->name, "write");
}

static void forget_temporary(struct target_file *file)
{
    replace_temporary(file->temporary, NULL);
    free(file->temporary);
    file->temporary = NULL;
}

bool target_file_publish(struct target_file *file)
{
    if (file->temporary && rename(file->temporary, file->final) != 0)
        return fail_system(file->diagnostics, file->name, "move the finished file into place");
    forget_temporary(file);
    return true;
}

void target_file_release(struct target_file *file)
{
    if (file->descriptor >= 0)
        close(file->descriptor);
    if (file->temporary)
        unlink(file->temporary);
    forget_temporary(file);
    free(file->final);
}
