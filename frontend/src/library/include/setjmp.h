#ifndef _SETJMP_H
#define _SETJMP_H

typedef struct __jmp_buf_tag { unsigned __resume, __stack, __object_stack; } jmp_buf[1];

int setjmp(jmp_buf);
int _setjmp(jmp_buf);
_Noreturn void longjmp(jmp_buf, int);
_Noreturn void _longjmp(jmp_buf, int);

/* No signal comes from outside, so there is no mask worth saving. */
typedef jmp_buf sigjmp_buf;
#define sigsetjmp(buffer, saves_mask) ((void)(saves_mask), setjmp(buffer))
_Noreturn void siglongjmp(sigjmp_buf, int);

#endif
