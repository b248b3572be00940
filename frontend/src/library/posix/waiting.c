/* Waiting takes no time. A descriptor is always ready, since reading waits until it has all. */

#include <bits/library.h>
#include <poll.h>
#include <sys/time.h>
#include <unistd.h>

unsigned sleep(unsigned seconds) { return 0; }
int usleep(useconds_t microseconds) { return 0; }

int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *left) {
  return time->tv_sec < 0 || time->tv_nsec < 0 || time->tv_nsec > 999999999 ? EINVAL : 0;
}

int nanosleep(const struct timespec *time, struct timespec *left) {
  return clock_nanosleep(CLOCK_REALTIME, 0, time, left) == 0 ? 0 : FAIL(EINVAL);
}

/* Programs set an alarm as a limit on their time. It never goes off. */
unsigned alarm(unsigned seconds) { return 0; }
int getitimer(int which, struct itimerval *timer) { return FAIL(ENOSYS); }
int setitimer(int which, const struct itimerval *timer, struct itimerval *before) { return FAIL(ENOSYS); }

int pause(void) {
  __quadc_trap("`pause` waits for a signal that cannot come");
  return -1;
}

int poll(struct pollfd *watched, nfds_t count, int milliseconds) {
  int ready = 0, earlier_error = errno;
  for (struct pollfd *it = watched; it < watched + count; it++) {
    if (it->fd < 0) it->revents = 0;
    else if (CHECK_OPEN(it->fd) < 0) it->revents = POLLNVAL;
    else it->revents = it->events & (POLLIN | POLLOUT | POLLRDNORM | POLLWRNORM);
    ready += it->revents != 0;
  }
  if (!ready && milliseconds < 0) __quadc_trap("`poll` waits for an event that cannot come");
  errno = earlier_error;
  return ready;
}

static int count_ready(int limit, fd_set *to_read, fd_set *to_write, fd_set *urgent, int has_timeout) {
  if (limit < 0) return FAIL(EINVAL);
  int ready = 0;
  for (int n = 0; n < limit && n < FD_SETSIZE; n++) {
    int sets = (to_read && FD_ISSET(n, to_read)) + (to_write && FD_ISSET(n, to_write));
    if (sets && CHECK_OPEN(n) < 0) return -1;
    ready += sets;
  }
  if (!ready && !has_timeout) __quadc_trap("`select` waits for an event that cannot come");
  if (urgent) FD_ZERO(urgent);
  return ready;
}

int select(int limit, fd_set *to_read, fd_set *to_write, fd_set *urgent, struct timeval *timeout) {
  return count_ready(limit, to_read, to_write, urgent, timeout != NULL);
}

int pselect(int limit, fd_set *to_read, fd_set *to_write, fd_set *urgent, const struct timespec *timeout,
            const sigset_t *mask) {
  return count_ready(limit, to_read, to_write, urgent, timeout != NULL);
}
