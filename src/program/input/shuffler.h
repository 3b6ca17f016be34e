/* --shuffle: another stream's records, with their letters shuffled inside each window. */
#ifndef ABELRUN_SHUFFLER_H
#define ABELRUN_SHUFFLER_H

#include "library/common/alphabet.h"
#include "library/common/array.h"
#include "program/input/record_stream.h"
#include "program/support/request.h"

struct shuffler {
    struct record_stream stream;
    struct record_stream *source; /* one that leaves no letters out */
    const struct alphabet *alphabet;
    struct diagnostics *diagnostics;
    struct shuffling how;
    bool source_has_more; /* of the record */
    ARRAY(uint8_t) letters, deck;
    size_t ready, taken; /* the first is 0 while the window is being filled */
};

struct shuffler shuffler_for(struct record_stream *source, struct shuffling how,
                             const struct alphabet *alphabet, struct diagnostics *diagnostics);
void shuffler_release(struct shuffler *shuffler);

#endif
