/* What POSIX's and C's threads do for a program that starts none. */
#include "cases.h"
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <threads.h>

static const struct timespec long_ago;

static void say(void *text) { puts(text); }
static void start(void) { puts("once"); }
static void end(void) { puts("at exit"); }

static void mutexes(int type) {
  pthread_mutexattr_t settings;
  pthread_mutex_t mutex;
  pthread_mutexattr_init(&settings);
  pthread_mutexattr_settype(&settings, type);
  pthread_mutex_init(&mutex, &settings);
  SHOW(pthread_mutex_lock(&mutex));
  SHOW(pthread_mutex_trylock(&mutex));
  SHOW(pthread_mutex_timedlock(&mutex, &long_ago));
  SHOW(pthread_mutex_destroy(&mutex));
  for (int i = 0; i < (type == PTHREAD_MUTEX_NORMAL ? 1 : 4); i++) SHOW(pthread_mutex_unlock(&mutex));
}

int main(void) {
  mutexes(PTHREAD_MUTEX_NORMAL);
  mutexes(PTHREAD_MUTEX_RECURSIVE);
  mutexes(PTHREAD_MUTEX_ERRORCHECK);

  static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
  static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
  pthread_mutex_lock(&mutex);
  SHOW(pthread_cond_signal(&condition) | pthread_cond_timedwait(&condition, &mutex, &long_ago));

  static pthread_rwlock_t lock = PTHREAD_RWLOCK_INITIALIZER;
  SHOW(pthread_rwlock_rdlock(&lock) | pthread_rwlock_rdlock(&lock) | pthread_rwlock_unlock(&lock));
  SHOW(pthread_rwlock_trywrlock(&lock));
  SHOW(pthread_rwlock_unlock(&lock) || pthread_rwlock_wrlock(&lock));
  SHOW(pthread_rwlock_rdlock(&lock));

  sem_t semaphore;
  sem_init(&semaphore, 0, 1);
  TRY(sem_wait(&semaphore), -1);
  TRY(sem_trywait(&semaphore), -1);
  TRY(sem_timedwait(&semaphore, &long_ago), -1);
  SHOW(sem_post(&semaphore) || sem_trywait(&semaphore));

  mtx_t plain;
  SHOW(mtx_init(&plain, mtx_plain) == thrd_success && mtx_lock(&plain) == thrd_success);
  SHOW(mtx_trylock(&plain) == thrd_busy);
  static once_flag flag = ONCE_FLAG_INIT;
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  for (int i = 0; i < 2; i++) call_once(&flag, start), pthread_once(&once, start);
  SHOW(pthread_join(pthread_self(), NULL));

  pthread_key_t key;
  pthread_key_create(&key, say);
  SHOW(pthread_getspecific(key) == NULL);
  pthread_setspecific(key, "the key's value");
  say(pthread_getspecific(key));

  atexit(end);
  pthread_cleanup_push(say, "outer cleanup");
  pthread_cleanup_push(say, "inner cleanup");
  pthread_cleanup_pop(1);
  pthread_exit(NULL);
  pthread_cleanup_pop(0);
}
