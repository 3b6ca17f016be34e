/* Preloaded by test_output_safety.py: the call that FAILING names fails, as it may on a network
 * file system. A rename fails only if its target is FAILING. */
#define _GNU_SOURCE // NOLINT
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static bool fails(const char *name)
{
    const char *failing = getenv("FAILING");
    if (!failing || strcmp(failing, name) != 0)
        return false;
    errno = EDQUOT;
    return true;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
int close(int descriptor)
{
    bool was_written = (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY;
    int result = (int)syscall(SYS_close, descriptor);
    return was_written && fails("close") ? -1 : result;
}

int fsync(int descriptor)
{
    return fails("fsync") ? -1 : (int)syscall(SYS_fsync, descriptor);
}

int rename(const char *from, const char *to)
{
    static bool has_failed;
    if (!has_failed && (has_failed = fails(to)))
        return -1;
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
