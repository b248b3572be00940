/* There is one process, and it can start no other, nor load code. */

#define _GNU_SOURCE
#include <bits/library.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

pid_t getpid(void) { return OWN_PROCESS; }
pid_t getppid(void) { return 0; }
pid_t getpgrp(void) { return OWN_PROCESS; }
pid_t getpgid(pid_t process) { return process == 0 || process == OWN_PROCESS ? OWN_PROCESS : FAIL(ESRCH); }
pid_t getsid(pid_t process) { return getpgid(process); }

/* It leads its group and its session already. */
int setpgid(pid_t process, pid_t group) { return FAIL(EPERM); }
pid_t setsid(void) { return FAIL(EPERM); }

/* Without a command, it asks whether there is a shell. */
int system(const char *command) { return command ? FAIL(ENOSYS) : 0; }
FILE *popen(const char *command, const char *mode) { return FAIL_WITH_NULL(ENOSYS); }
int pclose(FILE *stream) { return FAIL(ECHILD); }

pid_t fork(void) { return FAIL(ENOSYS); }
pid_t vfork(void) { return FAIL(ENOSYS); }
int daemon(int keeps_folder, int keeps_streams) { return FAIL(ENOSYS); }
int execl(const char *path, const char *name, ...) { return FAIL(ENOSYS); }
int execle(const char *path, const char *name, ...) { return FAIL(ENOSYS); }
int execlp(const char *path, const char *name, ...) { return FAIL(ENOSYS); }
int execv(const char *path, char *const argv[]) { return FAIL(ENOSYS); }
int execve(const char *path, char *const argv[], char *const variables[]) { return FAIL(ENOSYS); }
int execvp(const char *path, char *const argv[]) { return FAIL(ENOSYS); }
long syscall(long number, ...) { return FAIL(ENOSYS); }

pid_t wait(int *status) { return FAIL(ECHILD); }
pid_t waitpid(pid_t child, int *status, int flags) { return FAIL(ECHILD); }
pid_t wait3(int *status, int flags, struct rusage *used) { return FAIL(ECHILD); }
pid_t wait4(pid_t child, int *status, int flags, struct rusage *used) { return FAIL(ECHILD); }

static char *loading_error;

static void *refuse_to_load(void) {
  loading_error = "dynamic loading is not supported";
  return NULL;
}

void *dlopen(const char *name, int flags) { return refuse_to_load(); }
void *dlsym(void *library, const char *name) { return refuse_to_load(); }
int dladdr(const void *address, Dl_info *facts) { return 0; }

int dlclose(void *library) {
  refuse_to_load();
  return -1;
}

/* It tells of an error once. */
char *dlerror(void) {
  char *message = loading_error;
  loading_error = NULL;
  return message;
}
