/* In quadc, printing and exiting are instructions: they count nothing and overwrite no register. A
   call would cost the peers its saves, so they get instructions too. rv32/services.rs runs them. */

#ifndef _SERVICES_H
#define _SERVICES_H

enum { __EXIT, __ABORT, __PUT_CHAR, __BEGIN, __ARGUMENT, __FPRINTF, __SNPRINTF, __FWRITE };

#define __INLINE static inline __attribute__((always_inline))

/* A service without a result. "rJ" and %z let an operand of 0 be the register zero. */
#define __tell(service, first, second) \
  __asm__ volatile(".insn r 0x0b, 0, %0, zero, %z1, %z2" : : "i"(service), "rJ"(first), "rJ"(second))

/* A service that takes a list of arguments. The compiler is told that it touches memory only if one
   of them is a pointer other than a literal, so that variables can stay in registers around it. */
#define __ask(service, ...) ({ \
  int __touches_memory = 0, __result; \
  __tell(__BEGIN, 0, 0); \
  __pass_1(__VA_ARGS__) \
  if (__touches_memory) \
    __asm__ volatile(".insn r 0x0b, 0, %1, %0, zero, zero" : "=r"(__result) : "i"(service) : "memory"); \
  else \
    __asm__ volatile(".insn r 0x0b, 0, %1, %0, zero, zero" : "=r"(__result) : "i"(service)); \
  __result; \
})

/* `1 ? argument : 0` promotes an integer, and turns an array into a pointer. */
#define __pass(argument) { \
  __auto_type __value = 1 ? (argument) : 0; \
  int __is_pointer = __builtin_classify_type(__value) == __builtin_classify_type(""); \
  __touches_memory |= __is_pointer && !__builtin_constant_p(argument); \
  unsigned __high = sizeof __value == 8 ? (unsigned long long)__value >> 32 : 0; \
  __tell(__ARGUMENT, (unsigned)__value, __high); \
}

/* From right to left, which is quadc's order. A macro cannot call itself, so there is a chain. */
#define __pass_1(first, ...) __VA_OPT__(__pass_2(__VA_ARGS__)) __pass(first)
#define __pass_2(first, ...) __VA_OPT__(__pass_3(__VA_ARGS__)) __pass(first)
#define __pass_3(first, ...) __VA_OPT__(__pass_4(__VA_ARGS__)) __pass(first)
#define __pass_4(first, ...) __VA_OPT__(__pass_5(__VA_ARGS__)) __pass(first)
#define __pass_5(first, ...) __VA_OPT__(__pass_6(__VA_ARGS__)) __pass(first)
#define __pass_6(first, ...) __VA_OPT__(__pass_7(__VA_ARGS__)) __pass(first)
#define __pass_7(first, ...) __VA_OPT__(__pass_8(__VA_ARGS__)) __pass(first)
#define __pass_8(first, ...) __VA_OPT__(__pass_9(__VA_ARGS__)) __pass(first)
#define __pass_9(first, ...) __VA_OPT__(__pass_10(__VA_ARGS__)) __pass(first)
#define __pass_10(first, ...) __VA_OPT__(__pass_11(__VA_ARGS__)) __pass(first)
#define __pass_11(first, ...) __VA_OPT__(__pass_12(__VA_ARGS__)) __pass(first)
#define __pass_12(first, ...) __VA_OPT__(__pass_13(__VA_ARGS__)) __pass(first)
#define __pass_13(first, ...) __VA_OPT__(__pass_14(__VA_ARGS__)) __pass(first)
#define __pass_14(first, ...) __VA_OPT__(__pass_15(__VA_ARGS__)) __pass(first)
#define __pass_15(first, ...) __VA_OPT__(__pass_16(__VA_ARGS__)) __pass(first)
#define __pass_16(first, ...) __VA_OPT__(__pass_17(__VA_ARGS__)) __pass(first)
#define __pass_17(first, ...) __VA_OPT__(__pass_18(__VA_ARGS__)) __pass(first)
#define __pass_18(first, ...) __VA_OPT__(__pass_19(__VA_ARGS__)) __pass(first)
#define __pass_19(first, ...) __VA_OPT__(__pass_20(__VA_ARGS__)) __pass(first)
#define __pass_20(last) __pass(last)

/* The heap's clues to quadc's own analysis. To a peer they are just what they compute. */
__INLINE void *__quadc_claim(void *block, void *former) { return block; }
__INLINE int __quadc_release(void *block, void *heap) { return (char *)block - (char *)heap; }

#endif
