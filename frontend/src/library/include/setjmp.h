#ifndef _SETJMP_H
#define _SETJMP_H

/* The bundled library has neither, so these are only names to refuse. */
typedef __quadc_absent jmp_buf;
typedef __quadc_absent sigjmp_buf;
int setjmp();
void longjmp();

#endif
