#ifndef _SETJMP_H
#define _SETJMP_H

/* The machine fills the first three words. */
typedef struct __jmp_buf_tag {
  unsigned __resume, __stack, __object_stack, __has_mask;
  unsigned long long __mask;
} jmp_buf[1], sigjmp_buf[1];

int setjmp(jmp_buf);
int _setjmp(jmp_buf);
_Noreturn void longjmp(jmp_buf, int);
_Noreturn void _longjmp(jmp_buf, int);

struct __jmp_buf_tag *__quadc_note_mask(sigjmp_buf, int saves_mask);
#define sigsetjmp(buffer, saves_mask) setjmp(__quadc_note_mask(buffer, saves_mask))
_Noreturn void siglongjmp(sigjmp_buf, int);

#endif
