#ifndef _SYS_SYSMACROS_H
#define _SYS_SYSMACROS_H

#define major(device) ((unsigned)((device) >> 8 & 0xfff))
#define minor(device) ((unsigned)((device) & 0xff))
#define makedev(high, low) ((unsigned long long)(high) << 8 | (low))

#endif
