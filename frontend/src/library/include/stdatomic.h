#ifndef _STDATOMIC_H
#define _STDATOMIC_H

#include <stddef.h>
#include <stdint.h>

/* There is one thread, so these are plain types and plain accesses. */
typedef enum {
  memory_order_relaxed, memory_order_consume, memory_order_acquire, memory_order_release,
  memory_order_acq_rel, memory_order_seq_cst
} memory_order;

typedef _Bool atomic_bool;
typedef char atomic_char;
typedef signed char atomic_schar;
typedef unsigned char atomic_uchar;
typedef short atomic_short;
typedef unsigned short atomic_ushort;
typedef int atomic_int;
typedef unsigned atomic_uint;
typedef long atomic_long;
typedef unsigned long atomic_ulong;
typedef long long atomic_llong;
typedef unsigned long long atomic_ullong;
typedef __CHAR16_TYPE__ atomic_char16_t;
typedef __CHAR32_TYPE__ atomic_char32_t;
typedef wchar_t atomic_wchar_t;
typedef size_t atomic_size_t;
typedef ptrdiff_t atomic_ptrdiff_t;
typedef intptr_t atomic_intptr_t;
typedef uintptr_t atomic_uintptr_t;
typedef intmax_t atomic_intmax_t;
typedef uintmax_t atomic_uintmax_t;
typedef int_least8_t atomic_int_least8_t;
typedef uint_least8_t atomic_uint_least8_t;
typedef int_least16_t atomic_int_least16_t;
typedef uint_least16_t atomic_uint_least16_t;
typedef int_least32_t atomic_int_least32_t;
typedef uint_least32_t atomic_uint_least32_t;
typedef int_least64_t atomic_int_least64_t;
typedef uint_least64_t atomic_uint_least64_t;
typedef int_fast8_t atomic_int_fast8_t;
typedef uint_fast8_t atomic_uint_fast8_t;
typedef int_fast16_t atomic_int_fast16_t;
typedef uint_fast16_t atomic_uint_fast16_t;
typedef int_fast32_t atomic_int_fast32_t;
typedef uint_fast32_t atomic_uint_fast32_t;
typedef int_fast64_t atomic_int_fast64_t;
typedef uint_fast64_t atomic_uint_fast64_t;
typedef struct { unsigned char __is_set; } atomic_flag;

#define ATOMIC_BOOL_LOCK_FREE 2
#define ATOMIC_CHAR_LOCK_FREE 2
#define ATOMIC_CHAR16_T_LOCK_FREE 2
#define ATOMIC_CHAR32_T_LOCK_FREE 2
#define ATOMIC_WCHAR_T_LOCK_FREE 2
#define ATOMIC_SHORT_LOCK_FREE 2
#define ATOMIC_INT_LOCK_FREE 2
#define ATOMIC_LONG_LOCK_FREE 2
#define ATOMIC_LLONG_LOCK_FREE 2
#define ATOMIC_POINTER_LOCK_FREE 2
#define ATOMIC_VAR_INIT(value) (value)
#define ATOMIC_FLAG_INIT { 0 }

#define kill_dependency(value) (value)
#define atomic_init(p, value) __atomic_store_n(p, value, 0)
#define atomic_is_lock_free(p) 1
#define atomic_thread_fence(order) __atomic_thread_fence(order)
#define atomic_signal_fence(order) __atomic_signal_fence(order)

#define atomic_load(p) __atomic_load_n(p, 0)
#define atomic_load_explicit(p, ...) __atomic_load_n(p, 0)
#define atomic_store(p, value) __atomic_store_n(p, value, 0)
#define atomic_store_explicit(p, value, ...) __atomic_store_n(p, value, 0)
#define atomic_exchange(p, value) __atomic_exchange_n(p, value, 0)
#define atomic_exchange_explicit(p, value, ...) __atomic_exchange_n(p, value, 0)
#define atomic_fetch_add(p, value) __atomic_fetch_add(p, value, 0)
#define atomic_fetch_add_explicit(p, value, ...) __atomic_fetch_add(p, value, 0)
#define atomic_fetch_sub(p, value) __atomic_fetch_sub(p, value, 0)
#define atomic_fetch_sub_explicit(p, value, ...) __atomic_fetch_sub(p, value, 0)
#define atomic_fetch_and(p, value) __atomic_fetch_and(p, value, 0)
#define atomic_fetch_and_explicit(p, value, ...) __atomic_fetch_and(p, value, 0)
#define atomic_fetch_or(p, value) __atomic_fetch_or(p, value, 0)
#define atomic_fetch_or_explicit(p, value, ...) __atomic_fetch_or(p, value, 0)
#define atomic_fetch_xor(p, value) __atomic_fetch_xor(p, value, 0)
#define atomic_fetch_xor_explicit(p, value, ...) __atomic_fetch_xor(p, value, 0)
#define atomic_compare_exchange_strong(p, old, value) __atomic_compare_exchange_n(p, old, value, 0)
#define atomic_compare_exchange_strong_explicit(p, old, value, ...) __atomic_compare_exchange_n(p, old, value, 0)
#define atomic_compare_exchange_weak(p, old, value) __atomic_compare_exchange_n(p, old, value, 0)
#define atomic_compare_exchange_weak_explicit(p, old, value, ...) __atomic_compare_exchange_n(p, old, value, 0)
#define atomic_flag_test_and_set(p) __atomic_test_and_set(p, 0)
#define atomic_flag_test_and_set_explicit(p, ...) __atomic_test_and_set(p, 0)
#define atomic_flag_clear(p) __atomic_clear(p, 0)
#define atomic_flag_clear_explicit(p, ...) __atomic_clear(p, 0)

#endif
