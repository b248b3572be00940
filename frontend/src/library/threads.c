/* C's threads are POSIX's, under other names and with other results. */

#include <errno.h>
#include <pthread.h>
#include <threads.h>

static int result_of(int failure) {
  switch (failure) {
    case 0: return thrd_success;
    case EBUSY: return thrd_busy;
    case ETIMEDOUT: return thrd_timedout;
  }
  return thrd_error;
}

int thrd_create(thrd_t *thread, thrd_start_t run, void *argument) { return thrd_error; }
thrd_t thrd_current(void) { return pthread_self(); }
int thrd_equal(thrd_t a, thrd_t b) { return a == b; }
int thrd_join(thrd_t thread, int *result) { return thrd_error; }
int thrd_detach(thrd_t thread) { return result_of(pthread_detach(thread)); }
void thrd_exit(int result) { pthread_exit(NULL); }
int thrd_sleep(const struct timespec *time, struct timespec *left) { return nanosleep(time, left) == 0 ? 0 : -2; }
void thrd_yield(void) {}
void call_once(once_flag *has_run, void (*run)(void)) { pthread_once(has_run, run); }

int mtx_init(mtx_t *mutex, int type) {
  pthread_mutexattr_t settings;
  pthread_mutexattr_settype(&settings, type & mtx_recursive ? PTHREAD_MUTEX_RECURSIVE : PTHREAD_MUTEX_NORMAL);
  return result_of(pthread_mutex_init(mutex, &settings));
}

void mtx_destroy(mtx_t *mutex) { pthread_mutex_destroy(mutex); }
int mtx_lock(mtx_t *mutex) { return result_of(pthread_mutex_lock(mutex)); }
int mtx_trylock(mtx_t *mutex) { return result_of(pthread_mutex_trylock(mutex)); }
int mtx_unlock(mtx_t *mutex) { return result_of(pthread_mutex_unlock(mutex)); }

int mtx_timedlock(mtx_t *mutex, const struct timespec *deadline) {
  return result_of(pthread_mutex_timedlock(mutex, deadline));
}

int cnd_init(cnd_t *condition) { return result_of(pthread_cond_init(condition, NULL)); }
void cnd_destroy(cnd_t *condition) { pthread_cond_destroy(condition); }
int cnd_signal(cnd_t *condition) { return result_of(pthread_cond_signal(condition)); }
int cnd_broadcast(cnd_t *condition) { return result_of(pthread_cond_broadcast(condition)); }
int cnd_wait(cnd_t *condition, mtx_t *mutex) { return result_of(pthread_cond_wait(condition, mutex)); }

int cnd_timedwait(cnd_t *condition, mtx_t *mutex, const struct timespec *deadline) {
  return result_of(pthread_cond_timedwait(condition, mutex, deadline));
}

int tss_create(tss_t *key, tss_dtor_t destroy) { return result_of(pthread_key_create(key, destroy)); }
void tss_delete(tss_t key) { pthread_key_delete(key); }
void *tss_get(tss_t key) { return pthread_getspecific(key); }
int tss_set(tss_t key, void *value) { return result_of(pthread_setspecific(key, value)); }
