/* There is one clock. It gains a second each time that it is read, so that time is the same under
   every allocator, and a benchmark that waits for it soon goes on. */

#include <errno.h>
#include <sys/resource.h>
#include <sys/times.h>

/* The run starts at the first second of 2000. */
enum { START = 946684800, TICKS_PER_SECOND = 100 };

int __quadc_tick(void);

clock_t clock(void) { return __quadc_tick() * CLOCKS_PER_SEC; }

time_t time(time_t *result) {
  time_t now = START + __quadc_tick();
  if (result) *result = now;
  return now;
}

double difftime(time_t later, time_t earlier) { return (double)later - earlier; }

static int invalid(void) {
  errno = EINVAL;
  return -1;
}

static int is_clock(clockid_t which) { return which >= CLOCK_REALTIME && which <= CLOCK_BOOTTIME; }

int clock_gettime(clockid_t which, struct timespec *result) {
  if (!is_clock(which)) return invalid();
  int is_date = which == CLOCK_REALTIME || which == CLOCK_REALTIME_COARSE;
  *result = (struct timespec){(is_date ? START : 0) + __quadc_tick()};
  return 0;
}

int clock_getres(clockid_t which, struct timespec *result) {
  if (!is_clock(which)) return invalid();
  if (result) *result = (struct timespec){0, 1};
  return 0;
}

int timespec_get(struct timespec *result, int base) {
  if (base != TIME_UTC) return 0;
  clock_gettime(CLOCK_REALTIME, result);
  return base;
}

int gettimeofday(struct timeval *result, void *zone) {
  if (result) *result = (struct timeval){START + __quadc_tick()};
  return 0;
}

clock_t times(struct tms *result) {
  clock_t now = __quadc_tick() * TICKS_PER_SECOND;
  if (result) *result = (struct tms){now};
  return now;
}

int getrusage(int who, struct rusage *result) {
  if (who != RUSAGE_SELF && who != RUSAGE_CHILDREN) return invalid();
  /* There are no children, so they have used nothing. */
  *result = (struct rusage){{who == RUSAGE_SELF ? __quadc_tick() : 0}};
  return 0;
}
