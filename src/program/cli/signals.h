#ifndef ABELRUN_SIGNALS_H
#define ABELRUN_SIGNALS_H

/* Makes the process safe to write files from, however it was started and however it is stopped. */
void guard_against_signals(void);

#endif
