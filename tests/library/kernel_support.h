/* Kernels are tried on arrays that end where their slack does, at a guard page. */
#ifndef KERNEL_SUPPORT_H
#define KERNEL_SUPPORT_H

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "library/kernels/kernels.h"
#include "support.h"

#define ROOM ((size_t)1 << 17)
#define ROUNDS 1500

static uint8_t *guards[3];

static inline int set_up(void **state)
{
    int zero = open("/dev/zero", O_RDONLY);
    for (size_t i = 0; i < COUNT_OF(guards); i++) {
        uint8_t *area = mmap(NULL, 2 * ROOM, PROT_READ | PROT_WRITE, MAP_PRIVATE, zero, 0);
        if (area == MAP_FAILED || mprotect(area + ROOM, ROOM, PROT_NONE) != 0)
            return -1;
        guards[i] = area + ROOM;
    }
    return close(zero) || announce(state);
}

static inline void *guarded(size_t which, size_t count, size_t size)
{
    return guards[which] - (count + KERNEL_SLACK) * size;
}

static inline bool is_marked(const uint64_t *marks, size_t position)
{
    return !marks || (marks[position / 64] >> position % 64 & 1);
}

#endif
