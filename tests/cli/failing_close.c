/* Preloaded by test_output_safety.py: closing a file that was written fails, as it does on a
 * network file system when the quota is found to be used up. */
#define _GNU_SOURCE // NOLINT
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <sys/syscall.h>
#include <unistd.h>

int close(int descriptor) // NOLINT(readability-inconsistent-declaration-parameter-name)
{
    bool was_written = (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY;
    int result = (int)syscall(SYS_close, descriptor);
    if (was_written)
        errno = EDQUOT;
    return was_written ? -1 : result;
}
