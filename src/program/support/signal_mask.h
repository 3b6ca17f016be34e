/* Puts signals off for the calling thread, and for any that it starts meanwhile. */
#ifndef ABELRUN_SIGNAL_MASK_H
#define ABELRUN_SIGNAL_MASK_H

#include <signal.h>
#include <stddef.h>

static inline sigset_t hold_signals(void)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    return before;
}

static inline void release_signals(const sigset_t *before)
{
    pthread_sigmask(SIG_SETMASK, before, NULL);
}

#endif
