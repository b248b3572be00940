#ifndef _SYS_SYSCALL_H
#define _SYS_SYSCALL_H

/* `syscall` fails for each of these, as on a kernel that is too old. */
#define SYS_gettid 224
#define SYS_futex 240
#define SYS_getrandom 355

#endif
