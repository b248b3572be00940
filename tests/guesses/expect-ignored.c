/* If the hint is dropped, the rare calls are taken for frequent ones, and a, b and c wait in memory. */
#include <stdio.h>
volatile int hook;
static int calls;
static void trace(void) { calls++; }
int main(void) {
    unsigned a = 1, b = 2, c = 3;
    for (int i = 0; i < 100000; i++) {
        if (__builtin_expect(hook != 0, 0)) trace();
        if (__builtin_expect(hook != 0, 0)) trace();
        if (__builtin_expect(hook != 0, 0)) trace();
        a += b; b ^= c; c += a;
    }
    printf("%u %d\n", a, calls);
    return 0;
}
