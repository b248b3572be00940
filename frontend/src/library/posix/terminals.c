/* Nothing is a terminal. */

#include <bits/library.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

/* The reason depends on whether the descriptor is open. */
static int refuse(int descriptor) { return CHECK_OPEN(descriptor) < 0 ? -1 : FAIL(ENOTTY); }

int isatty(int descriptor) { return refuse(descriptor) == 0; }
int ioctl(int descriptor, unsigned long request, ...) { return refuse(descriptor); }
int tcgetattr(int descriptor, struct termios *settings) { return refuse(descriptor); }
int tcsetattr(int descriptor, int when, const struct termios *settings) { return refuse(descriptor); }
int tcdrain(int descriptor) { return refuse(descriptor); }
int tcflow(int descriptor, int action) { return refuse(descriptor); }
int tcflush(int descriptor, int queue) { return refuse(descriptor); }
int tcsendbreak(int descriptor, int duration) { return refuse(descriptor); }
pid_t tcgetpgrp(int descriptor) { return refuse(descriptor); }
int tcsetpgrp(int descriptor, pid_t group) { return refuse(descriptor); }
char *getpass(const char *prompt) { return FAIL_WITH_NULL(ENXIO); }

char *ttyname(int descriptor) {
  refuse(descriptor);
  return NULL;
}

int ttyname_r(int descriptor, char *to, size_t room) {
  refuse(descriptor);
  return errno;
}

/* An empty name says that there is none. */
char *ctermid(char *to) {
  if (to) *to = 0;
  return to ? to : "";
}

/* These only read and fill a structure. */
speed_t cfgetispeed(const struct termios *settings) { return settings->c_ispeed; }
speed_t cfgetospeed(const struct termios *settings) { return settings->c_ospeed; }

int cfsetispeed(struct termios *settings, speed_t speed) {
  settings->c_ispeed = speed;
  return 0;
}

int cfsetospeed(struct termios *settings, speed_t speed) {
  settings->c_ospeed = speed;
  return 0;
}

void cfmakeraw(struct termios *settings) {
  settings->c_iflag &= ~(IGNBRK | BRKINT | PARMRK | ISTRIP | INLCR | IGNCR | ICRNL | IXON);
  settings->c_oflag &= ~OPOST;
  settings->c_lflag &= ~(ECHO | ECHONL | ICANON | ISIG | IEXTEN);
  settings->c_cflag = (settings->c_cflag & ~(CSIZE | PARENB)) | CS8;
  settings->c_cc[VMIN] = 1;
  settings->c_cc[VTIME] = 0;
}
