/* Signals that a program sends to itself. */
#include "cases.h"
#include <signal.h>
#include <unistd.h>

static void tell(int number) { printf("got %s\n", strsignal(number)); }

static void tell_more(int number, siginfo_t *facts, void *context) {
  printf("got %d from itself: %d\n", facts->si_signo, facts->si_pid == getpid());
}

/* Its own signal waits until it has returned. */
static void raise_again(int number) {
  static int calls;
  int call = ++calls;
  if (call < 3) raise(number);
  printf("call %d ends\n", call);
}

int main(void) {
  signal(SIGINT, tell);
  SHOW(raise(SIGINT) | raise(SIGINT));
  signal(SIGTERM, SIG_IGN);
  SHOW(raise(SIGTERM) | raise(SIGCHLD) | kill(getpid(), 0));
  signal(SIGUSR2, raise_again);
  raise(SIGUSR2);

  struct sigaction action = {.sa_sigaction = tell_more, .sa_flags = SA_SIGINFO | SA_RESETHAND};
  sigaction(SIGUSR1, &action, NULL);
  kill(getpid(), SIGUSR1);
  SHOW(sigaction(SIGUSR1, NULL, &action) == 0 && action.sa_handler == SIG_DFL);

  sigset_t set, pending;
  sigemptyset(&set);
  sigaddset(&set, SIGINT);
  sigprocmask(SIG_BLOCK, &set, NULL);
  raise(SIGINT);
  sigpending(&pending);
  SHOW(sigismember(&pending, SIGINT) + 2 * sigismember(&pending, SIGHUP));
  int number;
  SHOW(sigwait(&set, &number) == 0 ? number : -1);
  raise(SIGINT);
  raise(SIGINT);
  SHOW(sigprocmask(SIG_UNBLOCK, &set, NULL));

  TRY(raise(99), -1);
  TRY(sigaddset(&set, 0), -1);
  TRY(sigaction(SIGKILL, &action, NULL), -1);
  TRY(sigprocmask(9, &set, NULL), -1);
  for (number = -1; number < 70; number++) record("%s", strsignal(number));
  sum_up("strsignal");
}
