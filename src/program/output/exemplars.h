/* The long motifs that stand for their families, and the search for one that is like another. */
#ifndef ABELRUN_EXEMPLARS_H
#define ABELRUN_EXEMPLARS_H

#include "library/common/settings.h"

#define NO_FAMILY UINT32_MAX

struct relative {
    uint32_t family;
    bool is_reversed; /* against the family's strand */
};

struct exemplars;

/* NULL if out of memory. */
struct exemplars *exemplars_new(const struct settings *settings);
void exemplars_free(struct exemplars *exemplars);

/* Both are false if out of memory. The motif that is added is on its family's strand. */
bool exemplars_add(struct exemplars *exemplars, const char *motif, uint32_t family);
/* Lowers the relative's family to the first that has an exemplar significantly like the motif. */
bool exemplars_find(struct exemplars *exemplars, const char *motif, struct relative *relative);

#endif
