/* Which of two results is the better. */
#ifndef ABELRUN_RANK_H
#define ABELRUN_RANK_H

/* More bits, then the shorter period, then the earlier in output order. */
#define LATER_OUTRANKS(earlier, later)                     \
    ((later)->score_tenths != (earlier)->score_tenths      \
         ? (later)->score_tenths > (earlier)->score_tenths \
         : (later)->period < (earlier)->period)

#endif
