#include "library/common/words.h"

#include <string.h>

size_t abelrun_primitive_length(const uint8_t *letters, size_t count)
{
    /* Dividing by each prime as often as the letters allow leaves the shortest. */
    size_t length = count;
    for (size_t prime = 2, rest = count; rest > 1; prime++) {
        if (prime * prime > rest)
            prime = rest;
        for (; rest % prime == 0; rest /= prime)
            if (memcmp(letters, letters + length / prime, length - length / prime) == 0)
                length /= prime;
    }
    return length;
}
