/* Locks, for one thread. A lock that is taken is taken by the caller, so a wait could never end: one
   with a time limit runs out at once, and one without fails if POSIX lets it, or else traps. */

#include <bits/library.h>
#include <limits.h>
#include <pthread.h>
#include <semaphore.h>

/* Mutexes. */

int pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *settings) {
  *mutex = (pthread_mutex_t){0, settings ? settings->__value : PTHREAD_MUTEX_DEFAULT};
  return 0;
}

int pthread_mutex_destroy(pthread_mutex_t *mutex) { return mutex->__depth ? EBUSY : 0; }

int pthread_mutex_trylock(pthread_mutex_t *mutex) {
  if (mutex->__depth && mutex->__type != PTHREAD_MUTEX_RECURSIVE) return EBUSY;
  mutex->__depth++;
  return 0;
}

int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *deadline) {
  if (pthread_mutex_trylock(mutex) == 0) return 0;
  return mutex->__type == PTHREAD_MUTEX_ERRORCHECK ? EDEADLK : ETIMEDOUT;
}

int pthread_mutex_lock(pthread_mutex_t *mutex) {
  int failure = pthread_mutex_timedlock(mutex, NULL);
  if (failure == ETIMEDOUT) __quadc_trap("`pthread_mutex_lock` waits for a mutex that the only thread holds");
  return failure;
}

int pthread_mutex_unlock(pthread_mutex_t *mutex) {
  if (!mutex->__depth) return mutex->__type == PTHREAD_MUTEX_NORMAL ? 0 : EPERM;
  mutex->__depth--;
  return 0;
}

int pthread_mutexattr_init(pthread_mutexattr_t *settings) {
  return pthread_mutexattr_settype(settings, PTHREAD_MUTEX_DEFAULT);
}

int pthread_mutexattr_destroy(pthread_mutexattr_t *settings) { return 0; }
int pthread_mutexattr_setpshared(pthread_mutexattr_t *settings, int is_shared) { return 0; }

int pthread_mutexattr_gettype(const pthread_mutexattr_t *settings, int *type) {
  *type = settings->__value;
  return 0;
}

int pthread_mutexattr_settype(pthread_mutexattr_t *settings, int type) {
  if (type < PTHREAD_MUTEX_NORMAL || type > PTHREAD_MUTEX_ERRORCHECK) return EINVAL;
  settings->__value = type;
  return 0;
}

/* Conditions. Nobody waits while the caller runs, so they have no state. */

int pthread_cond_init(pthread_cond_t *condition, const pthread_condattr_t *settings) { return 0; }
int pthread_cond_destroy(pthread_cond_t *condition) { return 0; }
int pthread_cond_signal(pthread_cond_t *condition) { return 0; }
int pthread_cond_broadcast(pthread_cond_t *condition) { return 0; }
int pthread_condattr_init(pthread_condattr_t *settings) { return 0; }
int pthread_condattr_destroy(pthread_condattr_t *settings) { return 0; }
int pthread_condattr_setclock(pthread_condattr_t *settings, clockid_t clock) { return 0; }

int pthread_cond_wait(pthread_cond_t *condition, pthread_mutex_t *mutex) {
  __quadc_trap("`pthread_cond_wait` waits for another thread, and there is none");
  return EDEADLK;
}

int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex, const struct timespec *deadline) {
  return ETIMEDOUT;
}

/* Locks for readers and writers. */

int pthread_rwlock_init(pthread_rwlock_t *lock, const pthread_rwlockattr_t *settings) {
  *lock = (pthread_rwlock_t)PTHREAD_RWLOCK_INITIALIZER;
  return 0;
}

int pthread_rwlock_destroy(pthread_rwlock_t *lock) { return 0; }

int pthread_rwlock_tryrdlock(pthread_rwlock_t *lock) {
  if (lock->__is_written) return EBUSY;
  lock->__readers++;
  return 0;
}

int pthread_rwlock_trywrlock(pthread_rwlock_t *lock) {
  if (lock->__is_written || lock->__readers) return EBUSY;
  lock->__is_written = 1;
  return 0;
}

int pthread_rwlock_rdlock(pthread_rwlock_t *lock) { return pthread_rwlock_tryrdlock(lock) ? EDEADLK : 0; }
int pthread_rwlock_wrlock(pthread_rwlock_t *lock) { return pthread_rwlock_trywrlock(lock) ? EDEADLK : 0; }

int pthread_rwlock_unlock(pthread_rwlock_t *lock) {
  if (lock->__is_written) lock->__is_written = 0;
  else if (lock->__readers) lock->__readers--;
  else return EPERM;
  return 0;
}

/* Spin locks. */

int pthread_spin_init(pthread_spinlock_t *is_taken, int is_shared) { return pthread_spin_unlock(is_taken); }
int pthread_spin_destroy(pthread_spinlock_t *is_taken) { return 0; }
int pthread_spin_lock(pthread_spinlock_t *is_taken) { return pthread_spin_trylock(is_taken) ? EDEADLK : 0; }

int pthread_spin_trylock(pthread_spinlock_t *is_taken) {
  if (*is_taken) return EBUSY;
  *is_taken = 1;
  return 0;
}

int pthread_spin_unlock(pthread_spinlock_t *is_taken) {
  *is_taken = 0;
  return 0;
}

/* Barriers. */

int pthread_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *settings, unsigned threads) {
  barrier->__value = threads;
  return threads ? 0 : EINVAL;
}

int pthread_barrier_destroy(pthread_barrier_t *barrier) { return 0; }

int pthread_barrier_wait(pthread_barrier_t *barrier) {
  if (barrier->__value != 1) __quadc_trap("`pthread_barrier_wait` waits for another thread, and there is none");
  return PTHREAD_BARRIER_SERIAL_THREAD;
}

/* Semaphores, which report through `errno`. */

int sem_init(sem_t *semaphore, int is_shared, unsigned value) {
  if (value > SEM_VALUE_MAX) return FAIL(EINVAL);
  semaphore->__value = value;
  return 0;
}

int sem_destroy(sem_t *semaphore) { return 0; }

int sem_getvalue(sem_t *semaphore, int *value) {
  *value = semaphore->__value;
  return 0;
}

int sem_post(sem_t *semaphore) {
  if (semaphore->__value == SEM_VALUE_MAX) return FAIL(EOVERFLOW);
  semaphore->__value++;
  return 0;
}

static int take_or_fail(sem_t *semaphore, int reason) {
  if (semaphore->__value == 0) return FAIL(reason);
  semaphore->__value--;
  return 0;
}

int sem_wait(sem_t *semaphore) { return take_or_fail(semaphore, EDEADLK); }
int sem_trywait(sem_t *semaphore) { return take_or_fail(semaphore, EAGAIN); }
int sem_timedwait(sem_t *semaphore, const struct timespec *deadline) { return take_or_fail(semaphore, ETIMEDOUT); }

/* One with a name is for other processes. */
sem_t *sem_open(const char *name, int flags, ...) { return FAIL_WITH_NULL(ENOSYS); }
int sem_close(sem_t *semaphore) { return FAIL(EINVAL); }
int sem_unlink(const char *name) { return FAIL(ENOSYS); }
