#ifndef _BITS_PTHREAD_H
#define _BITS_PTHREAD_H

typedef unsigned long pthread_t;
typedef unsigned pthread_key_t;
typedef int pthread_once_t, pthread_spinlock_t;
typedef struct { int __depth, __type; } pthread_mutex_t;
typedef struct { int __readers, __is_written; } pthread_rwlock_t;
typedef struct { unsigned __stack_size; int __detach_state; } pthread_attr_t;
typedef struct { int __value; } pthread_mutexattr_t, pthread_cond_t, pthread_condattr_t,
    pthread_rwlockattr_t, pthread_barrier_t, pthread_barrierattr_t;

#endif
