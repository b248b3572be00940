#ifndef _SYS_IOCTL_H
#define _SYS_IOCTL_H

#define TCGETS 0x5401
#define TCSETS 0x5402
#define TIOCSCTTY 0x540e
#define TIOCGPGRP 0x540f
#define TIOCSPGRP 0x5410
#define TIOCGWINSZ 0x5413
#define TIOCSWINSZ 0x5414
#define FIONREAD 0x541b
#define FIONBIO 0x5421
#define TIOCNOTTY 0x5422
#define FIONCLEX 0x5450
#define FIOCLEX 0x5451

/* A request has its direction, the size of its argument, its group and its number. */
#define _IOC(direction, group, number, size) ((direction) << 30 | (size) << 16 | (group) << 8 | (number))
#define _IO(group, number) _IOC(0U, group, number, 0)
#define _IOW(group, number, type) _IOC(1U, group, number, sizeof(type))
#define _IOR(group, number, type) _IOC(2U, group, number, sizeof(type))
#define _IOWR(group, number, type) _IOC(3U, group, number, sizeof(type))

struct winsize { unsigned short ws_row, ws_col, ws_xpixel, ws_ypixel; };

int ioctl(int, unsigned long, ...);

#endif
