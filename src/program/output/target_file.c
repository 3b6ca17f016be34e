#include "program/output/target_file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "library/common/array.h"
#include "program/support/paths.h"
#include "program/support/signal_mask.h"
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

/* Some file systems have no owners or modes. Another group does not get the old one's rights. */
static void inherit_rights(int descriptor, const struct stat *old)
{
    mode_t mode = old ? old->st_mode & 0777 : new_file_mode();
    if (old && fchown(descriptor, old->st_uid, old->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, old->st_gid) != 0)
        mode &= ~(mode_t)S_IRWXG | (mode & S_IRWXO) << 3;
    (void)fchmod(descriptor, mode);
}

static char *template_beside(const char *path)
{
    return formatted("%.*s.%.64s.XXXXXX", folder_length(path), path, path + folder_length(path));
}

static int open_temporary(struct target_file *file, const char *path, const struct stat *old)
{
    file->final = follow_links(path);
    char *temporary = file->final ? template_beside(file->final) : NULL;
    if (!temporary)
        return -1;
    /* No signal may come between making the file and listing it. */
    sigset_t before = hold_signals();
    int descriptor = mkstemp(temporary);
    if (descriptor >= 0) {
        file->temporary = temporary;
        replace_temporary(NULL, temporary);
        inherit_rights(descriptor, old);
    } else {
        free(temporary);
    }
    release_signals(&before);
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
        return errno == ENOENT && *path ? open_temporary(file, path, NULL) : -1;
    if (!S_ISREG(status.st_mode))
        return open(path, O_WRONLY);
    return access(path, W_OK) == 0 ? open_temporary(file, path, &status) : -1;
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
    /* After a crash, a name that was moved before its data was stored can stand for an empty file.
     */
    if (descriptor >= 0 && file->temporary && fsync(descriptor) != 0 && errno != EINVAL &&
        errno != ENOTSUP)
        return fail_system(file->diagnostics, file->name, "write");
    file->descriptor = -1;
    return descriptor < 0 || close(descriptor) == 0 ||
           fail_system(file->diagnostics, file->name, "write");
}

bool target_file_obsolete(struct target_file *file, const char *path, const char *suffix,
                          struct diagnostics *diagnostics)
{
    char *final = formatted("%s%s", path, suffix);
    *file = (struct target_file){
        .name = final, .descriptor = -1, .final = final, .diagnostics = diagnostics};
    return require_memory(diagnostics, final != NULL);
}

static void forget_temporary(struct target_file *file)
{
    replace_temporary(file->temporary, NULL);
    free(file->temporary);
    file->temporary = NULL;
}

/* Gives the old file a second name, or where there are no hard links, moves it there. */
static bool back_up(struct target_file *file)
{
    struct stat status;
    if (lstat(file->final, &status) != 0 || S_ISDIR(status.st_mode))
        return true;
    char *backup = template_beside(file->final);
    int descriptor = backup ? mkstemp(backup) : -1;
    bool is_kept = descriptor >= 0 && (close(descriptor), unlink(backup)) == 0 &&
                   (linkat(AT_FDCWD, file->final, AT_FDCWD, backup, 0) == 0 ||
                    rename(file->final, backup) == 0);
    if (is_kept)
        file->backup = backup;
    else
        free(backup);
    return is_kept;
}

static bool publish(struct target_file *file, bool may_be_undone)
{
    if (!file->final)
        return true;
    if (!file->temporary)
        return (back_up(file) && (!file->backup || unlink(file->final) == 0 || errno == ENOENT)) ||
               fail_system(file->diagnostics, file->name, "remove the outdated index");
    return ((!may_be_undone || back_up(file)) && rename(file->temporary, file->final) == 0) ||
           fail_system(file->diagnostics, file->name, "move the finished file into place");
}

bool target_files_publish(struct target_file *const *files, size_t count)
{
    sigset_t before = hold_signals();
    size_t done = 0;
    while (done < count && publish(files[done], done + 1 < count))
        done++;
    for (size_t i = 0; i < count; i++) {
        struct target_file *file = files[i];
        bool is_undone = done < count, keeps_backup = false;
        if (is_undone && file->backup)
            keeps_backup = rename(file->backup, file->final) != 0;
        else if (is_undone && i < done && file->temporary)
            unlink(file->final);
        if (file->backup && !keeps_backup)
            unlink(file->backup);
        if (i < done)
            forget_temporary(file);
    }
    release_signals(&before);
    return done == count;
}

void target_file_release(struct target_file *file)
{
    if (file->descriptor >= 0)
        close(file->descriptor);
    if (file->temporary)
        unlink(file->temporary);
    forget_temporary(file);
    free(file->final);
    free(file->backup);
}
