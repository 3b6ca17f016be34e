#include "program/cli/signals.h"

#include <fcntl.h>
#include <htslib/hts_log.h>
#include <signal.h>
#include <unistd.h>

#include "library/common/array.h"
#include "program/output/target_file.h"

/* Dying of the signal itself tells the shell what happened, and is quiet for a closed pipe. */
static void clean_up_and_die(int number)
{
    remove_temporary_files();
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

/* One that is ignored, as under nohup, or that a profiler handles, is left so. */
static void catch_signal(int number)
{
    struct sigaction action = {.sa_handler = clean_up_and_die}, inherited;
    sigfillset(&action.sa_mask);
    if (sigaction(number, NULL, &inherited) == 0 &&
        (inherited.sa_handler == SIG_DFL || number == SIGPIPE))
        sigaction(number, &action, NULL);
}

/* All that end a process: schedulers warn of a time limit with whichever they are told to. */
static void catch_signals(void)
{
    static const int fatal[] = {SIGPIPE, SIGINT,  SIGTERM,  SIGHUP,    SIGQUIT, SIGXCPU,
                                SIGUSR1, SIGUSR2, SIGALRM,  SIGVTALRM, SIGPROF, SIGABRT,
                                SIGBUS,  SIGSEGV, SIGILL,   SIGFPE,    SIGSYS,  SIGTRAP,
#ifdef __linux__
                                SIGPOLL, SIGPWR,  SIGSTKFLT
#endif
    };
    for (size_t i = 0; i < COUNT_OF(fatal); i++)
        catch_signal(fatal[i]);
#ifdef SIGRTMIN
    for (int number = SIGRTMIN; number <= SIGRTMAX; number++)
        catch_signal(number);
#endif
    (void)signal(SIGXFSZ, SIG_IGN); /* a file size limit then shows as a failed write */
}

/* An output that took the number of a closed standard stream would receive its text. The stand-in
 * is opened the wrong way round, so that using it still fails. */
static void occupy_closed_streams(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            (void)open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

void guard_against_signals(void)
{
    occupy_closed_streams();
    catch_signals();
    hts_set_log_level(HTS_LOG_OFF); /* its failures are reported in our words */
}
