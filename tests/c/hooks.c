/* Constructors and destructors run by their priorities, and once, though main is called again. */
#include <stdio.h>
#include <stdlib.h>

static int level;

static void declared(void) __attribute__((constructor));
static void declared(void) { printf("default, at level %d\n", level++); }
__attribute__((constructor(200))) static void second(void) { puts("200"); }
__attribute__((constructor(101))) static void first(void) { puts("101"), level = 5; }
__attribute__((destructor(101))) static void last(void) { puts("last"); }
static void __attribute__((destructor)) earlier(void) { puts("destructor"); }
static void handler(void) { puts("atexit"); }

int main(void) {
  if (level++ == 6) return atexit(handler), main() + 1;
  return level;
}
