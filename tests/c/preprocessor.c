#include <stdio.h>
#include "preprocessor.h"
#include "preprocessor.h"

#define QUOTE(...) #__VA_ARGS__
#define SHOW(...) puts(QUOTE(__VA_ARGS__))
#define JOIN(a, b) a ## b
#define JOIN3(a, b, c) a ## b ## c
#define itself itself + 1
#define ping(x) pong(x) ping
#define pong(x) ping(x + 1)
#define APPLY(f, x) f x
#define EMPTY
#define LOG(format, ...) printf(format "\n", ## __VA_ARGS__)
#define SPLIT 1 + \
  2

#if defined(SPLIT) && !defined MISSING && SPLIT == 3 && -1 > 0u && 1 << 40 > 0 && (1 || 1 / 0) && 'a' == 97
#define BRANCH "taken"
#elif 1 / 0
#error not reached
#else
  It isn't C here.
#endif

#pragma push_macro("BRANCH")
#undef BRANCH
#define BRANCH "shadowed"
static const char *inner = BRANCH;
#pragma pop_macro("BRANCH")
#pragma unknown to anyone
_Pragma("GCC diagnostic push")

static int __attribute__((unused, noinline)) one(void) { return 1; }
static _Alignas(16) char aligned[3] __attribute__((aligned(16)));

int main(void) {
  SHOW(itself, ping(1), JOIN(x, 1), JOIN3(, , ), JOIN3(1, , 3), JOIN(<<, =));
  SHOW(APPLY(QUOTE, (  a   "b\n"  '"' )) JOIN(EMP, TY) end, JOIN);
  LOG("no arguments");
  LOG("%s %s %d %d", BRANCH, inner, from_header, (int)((size_t)aligned % 16));
  LOG("%d %d %d", __LINE__, __STDC__, __COUNTER__ < __COUNTER__ + 2);
#line 500 "renamed.c"
  LOG("%s:%d", __FILE__, __LINE__);
  return SPLIT * one();
}
