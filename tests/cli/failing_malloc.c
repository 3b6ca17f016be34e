/* Preloaded by test_limits.py: the allocation numbered FAIL_AT fails, and the file "failed" then
 * shows that the program got that far. */
#define _GNU_SOURCE // NOLINT
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl*,readability-inconsistent-declaration-parameter-name)
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);
void *__libc_memalign(size_t alignment, size_t size);

static bool is_spared;

/* htslib 1.16 does not check its allocations while it loads an index. */
void *fai_load3(const char *path, const char *index, const char *blocks, int flags);
void *fai_load3(const char *path, const char *index, const char *blocks, int flags)
{
    void *(*real)(const char *, const char *, const char *, int);
    is_spared = true;
    *(void **)&real = dlsym(RTLD_NEXT, "fai_load3");
    void *loaded = real(path, index, blocks, flags);
    is_spared = false;
    return loaded;
}

static bool fails(void)
{
    static atomic_long calls;
    const char *number = getenv("FAIL_AT");
    if (!number || is_spared || ++calls != strtol(number, NULL, 10))
        return false;
    close(open("failed", O_CREAT | O_WRONLY, 0600));
    errno = ENOMEM;
    return true;
}

void *malloc(size_t size)
{
    return fails() ? NULL : __libc_malloc(size);
}

void *calloc(size_t count, size_t size)
{
    return fails() ? NULL : __libc_calloc(count, size);
}

void *realloc(void *memory, size_t size)
{
    return fails() ? NULL : __libc_realloc(memory, size);
}

void *aligned_alloc(size_t alignment, size_t size)
{
    return fails() ? NULL : __libc_memalign(alignment, size);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl*,readability-inconsistent-declaration-parameter-name)
