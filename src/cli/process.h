#ifndef ABELRUN_PROCESS_H
#define ABELRUN_PROCESS_H

/* Makes the process safe to write files from, however it was started and however it is stopped. */
void prepare_process(void);

#endif
