/* A pipe within one process, and a jump out of a signal handler. */
#include <errno.h>
#include <fcntl.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static sigjmp_buf back;
static int caught;

static void leave(int number) { caught++, siglongjmp(back, number); }

int main(void) {
  int ends[2];
  char text[8] = "";
  struct stat status;
  printf("%d", pipe(ends));
  fcntl(ends[0], F_SETFL, O_NONBLOCK);
  fstat(ends[0], &status);
  printf(" %d %d\n", ends[1] - ends[0], S_ISFIFO(status.st_mode));
  printf("%d", (int)read(ends[0], text, 4));
  printf(" %d\n", errno == EAGAIN);
  write(ends[1], "abc", 3), write(ends[1], "de", 2);
  printf("%d", (int)read(ends[0], text, 4));
  printf(" %s %d %d\n", text, (int)write(ends[0], "x", 1), (int)lseek(ends[0], 0, SEEK_SET));
  close(ends[1]);
  printf("%d", (int)read(ends[0], text, 4));
  printf(" %d\n", (int)read(ends[0], text, 4));

  signal(SIGUSR1, leave);
  sigsetjmp(back, 1);
  if (caught < 3) raise(SIGUSR1);
  return caught;
}
