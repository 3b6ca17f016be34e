/* In a library of like motifs, chance decides which one seeds an array first and so finds its
 * consensus. That is compared with each motif that one of its words leads to. */
#include "library/loci/propose/nearest.h"

#include "library/loci/explain/likeness.h"

static bool add_rival(struct nearest_search *search, uint32_t rival)
{
    for (size_t i = 0; i < search->rivals.count; i++)
        if (search->rivals.items[i] == rival)
            return true;
    return ARRAY_PUSH(&search->rivals, rival);
}

static bool list_rivals(struct nearest_search *search, const struct given_motifs *given,
                        const struct given_words *words, struct motif relative, uint32_t own_index)
{
    search->rivals.count = 0;
    for (uint32_t column = 0; column < relative.period; column++) {
        const uint64_t key = word_key(words, relative.columns + column);
        for (uint32_t next = first_word_for(words, key); next;) {
            const struct given_word *word = &words->words.items[next - 1];
            const struct given_motif *rival = &given->list.items[word->motif];
            next = word->next;
            if (word->key == key && rival->index != own_index && has_relatives(rival) &&
                are_like_lags(rival->motif.period, relative.period) &&
                !add_rival(search, word->motif))
                return false;
        }
    }
    return true;
}

bool abelrun_find_nearest(struct nearest_search *search, const struct model *model,
                          const struct given_motifs *given, const struct given_words *words,
                          struct motif relative, struct given_as *nearest)
{
    struct likeness best, other;
    if (!list_rivals(search, given, words, relative, nearest->motif->index) ||
        (search->rivals.count &&
         !abelrun_likeness(model, relative, nearest->motif->motif, 0, &search->aligner, &best)))
        return false;
    for (size_t i = 0; i < search->rivals.count; i++) {
        const struct given_motif *rival = &given->list.items[search->rivals.items[i]];
        if (!abelrun_likeness(model, relative, rival->motif, 0, &search->aligner, &other))
            return false;
        if (other.edits < best.edits ||
            (other.edits == best.edits && rival->index < nearest->motif->index)) {
            best = other;
            *nearest = (struct given_as){rival, other.phase};
        }
    }
    return true;
}

void abelrun_nearest_search_free(struct nearest_search *search)
{
    free(search->aligner.edits.items);
    free(search->rivals.items);
}
