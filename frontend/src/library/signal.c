/* Signals come only from the program itself, so a handler runs inside `raise`, or inside the call
   that unblocks its signal. */

#include <bits/library.h>
#include <setjmp.h>
#include <signal.h>

typedef unsigned long long signal_bits;

#define BIT(number) (1ULL << ((number) - 1))
#define CANNOT_BE_CAUGHT (BIT(SIGKILL) | BIT(SIGSTOP))
#define IGNORED_BY_DEFAULT (BIT(SIGCHLD) | BIT(SIGCONT) | BIT(SIGURG) | BIT(SIGWINCH))

static struct sigaction actions[NSIG];
static signal_bits blocked, pending;

static int is_signal(int number) { return number >= 1 && number < NSIG; }

int sigaction(int number, const struct sigaction *action, struct sigaction *before) {
  if (!is_signal(number) || (action && (number == SIGKILL || number == SIGSTOP))) return FAIL(EINVAL);
  struct sigaction old = actions[number];
  if (action) actions[number] = *action;
  if (action && action->sa_handler == SIG_IGN) pending &= ~BIT(number);
  if (before) *before = old;
  return 0;
}

/* As with glibc, the handler stays in place when it has run. */
sig_t signal(int number, sig_t handler) {
  struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART}, before;
  return sigaction(number, &action, &before) == 0 ? before.sa_handler : SIG_ERR;
}

static void deliver(int number) {
  struct sigaction action = actions[number];
  if (action.sa_handler == SIG_IGN) return;
  if (action.sa_handler == SIG_DFL) {
    if (!(BIT(number) & IGNORED_BY_DEFAULT)) __quadc_trap("`raise` or `kill` sent a signal that has no handler");
    return;
  }

  if (action.sa_flags & SA_RESETHAND) actions[number].sa_handler = SIG_DFL;
  signal_bits blocked_before = blocked;
  blocked |= action.sa_mask.__members & ~CANNOT_BE_CAUGHT;
  if (!(action.sa_flags & SA_NODEFER)) blocked |= BIT(number);
  if (action.sa_flags & SA_SIGINFO) {
    siginfo_t facts = {.si_signo = number, .si_code = SI_USER, .si_pid = OWN_PROCESS, .si_uid = OWN_USER};
    action.sa_sigaction(number, &facts, NULL);
  } else {
    action.sa_handler(number);
  }
  blocked = blocked_before;
}

/* Takes the lowest of these signals out of those that are pending. One must be. */
static int take_pending(signal_bits wanted) {
  int number = 1;
  while (!(pending & wanted & BIT(number))) number++;
  pending &= ~BIT(number);
  return number;
}

static void deliver_pending(void) {
  while (pending & ~blocked) deliver(take_pending(~blocked));
}

/* 0 is no signal, and only asks whether one could be sent. */
int raise(int number) {
  if (number == 0) return 0;
  if (!is_signal(number)) return FAIL(EINVAL);
  pending |= BIT(number);
  deliver_pending();
  return 0;
}

int kill(pid_t process, int number) {
  return process == 0 || process == OWN_PROCESS ? raise(number) : FAIL(ESRCH);
}

int killpg(pid_t group, int number) { return kill(group, number); }
int pthread_kill(pthread_t thread, int number) { return raise(number) == 0 ? 0 : EINVAL; }

int pthread_sigmask(int how, const sigset_t *set, sigset_t *before) {
  signal_bits old = blocked;
  if (set) {
    switch (how) {
      case SIG_BLOCK: blocked |= set->__members; break;
      case SIG_UNBLOCK: blocked &= ~set->__members; break;
      case SIG_SETMASK: blocked = set->__members; break;
      default: return EINVAL;
    }
    blocked &= ~CANNOT_BE_CAUGHT;
  }
  if (before) before->__members = old;
  deliver_pending();
  return 0;
}

int sigprocmask(int how, const sigset_t *set, sigset_t *before) {
  return pthread_sigmask(how, set, before) == 0 ? 0 : FAIL(EINVAL);
}

struct __jmp_buf_tag *__quadc_note_mask(sigjmp_buf buffer, int saves_mask) {
  buffer->__has_mask = saves_mask, buffer->__mask = blocked;
  return buffer;
}

void siglongjmp(sigjmp_buf to, int value) {
  if (to->__has_mask) blocked = to->__mask, deliver_pending();
  longjmp(to, value);
}

int sigpending(sigset_t *set) {
  set->__members = pending;
  return 0;
}

int sigsuspend(const sigset_t *mask) {
  if (!(pending & ~mask->__members)) __quadc_trap("`sigsuspend` waits for a signal that cannot come");
  sigset_t before;
  sigprocmask(SIG_SETMASK, mask, &before);
  sigprocmask(SIG_SETMASK, &before, NULL);
  return FAIL(EINTR);
}

int sigwait(const sigset_t *set, int *number) {
  if (!(pending & set->__members)) __quadc_trap("`sigwait` waits for a signal that cannot come");
  *number = take_pending(set->__members);
  return 0;
}

int sigaltstack(const stack_t *stack, stack_t *before) { return FAIL(ENOSYS); }

/* No call is ever interrupted. */
int siginterrupt(int number, int interrupts) { return is_signal(number) ? 0 : FAIL(EINVAL); }

int sigemptyset(sigset_t *set) {
  set->__members = 0;
  return 0;
}

int sigfillset(sigset_t *set) {
  set->__members = ~0ULL;
  return 0;
}

int sigaddset(sigset_t *set, int number) {
  if (!is_signal(number)) return FAIL(EINVAL);
  set->__members |= BIT(number);
  return 0;
}

int sigdelset(sigset_t *set, int number) {
  if (!is_signal(number)) return FAIL(EINVAL);
  set->__members &= ~BIT(number);
  return 0;
}

int sigismember(const sigset_t *set, int number) {
  return is_signal(number) ? (set->__members & BIT(number)) != 0 : FAIL(EINVAL);
}
