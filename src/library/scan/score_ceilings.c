#include "library/scan/score_ceilings.h"

#include "library/common/array.h"

static uint16_t rounded_up(double bits)
{
    return (uint16_t)(bits * UNITS_PER_BIT + 1);
}

void abelrun_score_ceilings_init(struct score_ceilings *ceilings, const struct scorer *scorer)
{
    for (uint32_t total = 0; total < SHORT_PERIODS; total++) {
        uint16_t most = 0;
        for (uint32_t excess = 0; excess < SHORT_PERIODS; excess++) {
            if (excess <= total && (total - excess) % 2 == 0) {
                uint32_t fewer = (total - excess) / 2, more = total - fewer;
                ceilings->content[fewer][more] = ceilings->content[more][fewer] =
                    rounded_up(abelrun_content_bits(scorer, fewer, more));
                ceilings->skew[fewer][more] = ceilings->skew[more][fewer] =
                    rounded_up(abelrun_skew_bits(scorer, fewer, more));
                most = GREATER(most, ceilings->skew[fewer][more]);
            }
            ceilings->most_skew[total][excess] = most;
        }
    }
}
