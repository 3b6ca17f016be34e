/* Any bytes of a plain file, or of a BGZF file that has a .gzi index. */
#ifndef ABELRUN_RANDOM_ACCESS_H
#define ABELRUN_RANDOM_ACCESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct random_access;

/* NULL if the file, or the .gzi that it needs, cannot be used. */
struct random_access *random_access_open(const char *path);
void random_access_close(struct random_access *file);

/* Of the text. */
uint64_t random_access_size(const struct random_access *file);
/* False unless it gets them all. */
bool random_access_read(struct random_access *file, uint64_t offset, size_t count, uint8_t *bytes);

#endif
