/* setjmp has no body: it must be an instruction of its caller. */

#include <bits/library.h>
#include <setjmp.h>

_Noreturn void __quadc_long_jump(jmp_buf, int);

void longjmp(jmp_buf to, int value) {
  if (!to->__resume) __quadc_trap("no `setjmp` has filled this buffer");
  __quadc_long_jump(to, value ? value : 1);
}

void _longjmp(jmp_buf to, int value) { longjmp(to, value); }
