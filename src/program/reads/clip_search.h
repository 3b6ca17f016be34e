/* Finds where the letters of a clip lie on the reference. */
#ifndef ABELRUN_CLIP_SEARCH_H
#define ABELRUN_CLIP_SEARCH_H

#include "program/reads/read_map.h"
#include "program/reads/unique.h"

/* All is as the clip's side sees it. */
struct clip_question {
    enum side side;
    struct read_letters letters;
    struct point origin; /* where the alignment ends, and the clip starts */
    struct read_letters reference;
    struct outward sought; /* of those bases; the others only show which words repeat */
    struct outward repeat; /* bases that a read may lack at no cost */
};

/* Room to work in. It starts zeroed. */
struct clip_searcher {
    ARRAY(struct word_place) words;
    ARRAY(int32_t) unique_before, leaders;
    ARRAY(struct match) matches;
};

/* Gives the map its stretches, which may be none. False if out of memory. */
bool search_clip(struct clip_searcher *searcher, const struct clip_question *question,
                 struct read_map *map);
void clip_searcher_release(struct clip_searcher *searcher);

#endif
