/* What the system says of itself. It is the same on every computer. */

#define _GNU_SOURCE
#include <bits/library.h>
#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <sys/utsname.h>
#include <unistd.h>

enum { PAGE = 4096, HEAP_BYTES = 256 << 20, MOST_OPEN = 1024 };

#define HOST_NAME "localhost"

long sysconf(int name) {
  switch (name) {
    case _SC_ARG_MAX: return _POSIX_ARG_MAX;
    case _SC_CHILD_MAX: return 0;
    case _SC_CLK_TCK: return 100;
    case _SC_NGROUPS_MAX: return NGROUPS_MAX;
    case _SC_OPEN_MAX: return MOST_OPEN;
    case _SC_PAGESIZE: return PAGE;
    case _SC_LINE_MAX: return LINE_MAX;
    case _SC_IOV_MAX: return IOV_MAX;
    case _SC_GETGR_R_SIZE_MAX: case _SC_GETPW_R_SIZE_MAX: return 1024;
    case _SC_NPROCESSORS_CONF: case _SC_NPROCESSORS_ONLN: return 1;
    case _SC_PHYS_PAGES: case _SC_AVPHYS_PAGES: return HEAP_BYTES / PAGE;
    case _SC_HOST_NAME_MAX: return HOST_NAME_MAX;
  }
  return FAIL(EINVAL);
}

long pathconf(const char *path, int name) {
  switch (name) {
    case _PC_NAME_MAX: return NAME_MAX;
    case _PC_PATH_MAX: return PATH_MAX;
    case _PC_PIPE_BUF: return PIPE_BUF;
  }
  return FAIL(EINVAL);
}

long fpathconf(int descriptor, int name) { return CHECK_OPEN(descriptor) < 0 ? -1 : pathconf(".", name); }
int getpagesize(void) { return PAGE; }
int getdtablesize(void) { return MOST_OPEN; }

int gethostname(char *to, size_t room) { return snprintf(to, room, HOST_NAME) < room ? 0 : FAIL(ENAMETOOLONG); }

int uname(struct utsname *names) {
  *names = (struct utsname){"quadc", HOST_NAME, "1", "1", "quad"};
  return 0;
}

/* The command line sets the run's limits, and the program can neither see nor change them. */
int getrlimit(int resource, struct rlimit *limit) {
  if (resource < 0 || resource >= RLIM_NLIMITS) return FAIL(EINVAL);
  limit->rlim_cur = limit->rlim_max = resource == RLIMIT_NOFILE ? MOST_OPEN : RLIM_INFINITY;
  return 0;
}

int setrlimit(int resource, const struct rlimit *limit) { return FAIL(EPERM); }
int getloadavg(double averages[], int count) { return -1; }

/* With one thread on one processor, there is nothing to schedule. */
int sched_yield(void) { return 0; }
int sched_get_priority_min(int policy) { return 0; }
int sched_get_priority_max(int policy) { return 0; }
int sched_setscheduler(pid_t process, int policy, const struct sched_param *settings) { return FAIL(EPERM); }
int sched_setaffinity(pid_t process, size_t size, const cpu_set_t *set) { return CPU_ISSET(0, set) ? 0 : FAIL(EINVAL); }
int getpriority(int kind, id_t who) { return 0; }
int setpriority(int kind, id_t who, int priority) { return FAIL(EPERM); }
int nice(int change) { return change ? FAIL(EPERM) : 0; }

int sched_getaffinity(pid_t process, size_t size, cpu_set_t *set) {
  CPU_ZERO(set);
  CPU_SET(0, set);
  return 0;
}

/* Every run must be the same, so these bytes are no secret: they are Marsaglia's xorshift. */
ssize_t getrandom(void *to, size_t n, unsigned flags) {
  static unsigned state = 2463534242;
  for (size_t i = 0; i < n; i++) {
    state ^= state << 13;
    state ^= state >> 17;
    state ^= state << 5;
    ((char *)to)[i] = state >> 24;
  }
  return n;
}

int getentropy(void *to, size_t n) {
  if (n > 256) return FAIL(EIO);
  getrandom(to, n, 0);
  return 0;
}
