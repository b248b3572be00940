/* There is one clock. It gains a second each time that it is read, so that time is the same under
   every allocator, and a benchmark that waits for it soon goes on. */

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

int clock_gettime(clockid_t which, struct timespec *result) {
  *result = (struct timespec){(which == CLOCK_REALTIME ? START : 0) + __quadc_tick()};
  return 0;
}

int clock_getres(clockid_t which, struct timespec *result) {
  if (result) *result = (struct timespec){0, 1};
  return 0;
}

int timespec_get(struct timespec *result, int base) {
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
  *result = (struct rusage){{__quadc_tick()}};
  return 0;
}
