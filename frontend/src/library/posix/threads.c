/* There is one thread, and it can start no other. */

#include <bits/library.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>

enum { ONLY_THREAD = 1, USUAL_STACK_BYTES = 8 << 20 };

int pthread_create(pthread_t *thread, const pthread_attr_t *settings, void *(*run)(void *), void *argument) {
  return EAGAIN;
}

pthread_t pthread_self(void) { return ONLY_THREAD; }
int pthread_equal(pthread_t a, pthread_t b) { return a == b; }
int pthread_join(pthread_t thread, void **result) { return thread == ONLY_THREAD ? EDEADLK : ESRCH; }
int pthread_detach(pthread_t thread) { return thread == ONLY_THREAD ? 0 : ESRCH; }
int pthread_cancel(pthread_t thread) { return thread == ONLY_THREAD ? ENOTSUP : ESRCH; }
int pthread_setname_np(pthread_t thread, const char *name) { return ENOTSUP; }

/* Nothing forks and nothing is cancelled, so these have no effect to see. */
int pthread_atfork(void (*before)(void), void (*in_parent)(void), void (*in_child)(void)) { return 0; }
void pthread_testcancel(void) {}

static int exchange(int *setting, int value, int *before) {
  if (before) *before = *setting;
  *setting = value;
  return 0;
}

int pthread_setcancelstate(int state, int *before) {
  static int cancel_state = PTHREAD_CANCEL_ENABLE;
  return exchange(&cancel_state, state, before);
}

int pthread_setcanceltype(int type, int *before) {
  static int cancel_type = PTHREAD_CANCEL_DEFERRED;
  return exchange(&cancel_type, type, before);
}

int pthread_once(pthread_once_t *has_run, void (*run)(void)) {
  if (*has_run) return 0;
  *has_run = 1;
  run();
  return 0;
}

/* The settings for a thread that is to be made. */

int pthread_attr_init(pthread_attr_t *settings) {
  *settings = (pthread_attr_t){USUAL_STACK_BYTES, PTHREAD_CREATE_JOINABLE};
  return 0;
}

int pthread_attr_destroy(pthread_attr_t *settings) { return 0; }
int pthread_attr_setscope(pthread_attr_t *settings, int scope) { return scope == PTHREAD_SCOPE_SYSTEM ? 0 : ENOTSUP; }

int pthread_attr_getdetachstate(const pthread_attr_t *settings, int *state) {
  *state = settings->__detach_state;
  return 0;
}

int pthread_attr_setdetachstate(pthread_attr_t *settings, int state) {
  if (state != PTHREAD_CREATE_JOINABLE && state != PTHREAD_CREATE_DETACHED) return EINVAL;
  settings->__detach_state = state;
  return 0;
}

int pthread_attr_getstacksize(const pthread_attr_t *settings, size_t *size) {
  *size = settings->__stack_size;
  return 0;
}

int pthread_attr_setstacksize(pthread_attr_t *settings, size_t size) {
  if (size < PTHREAD_STACK_MIN) return EINVAL;
  settings->__stack_size = size;
  return 0;
}

/* The thread's own values. */

static struct key {
  int is_in_use;
  void *value, (*destroy)(void *);
} keys[PTHREAD_KEYS_MAX];

static int is_key(pthread_key_t key) { return key < PTHREAD_KEYS_MAX && keys[key].is_in_use; }

int pthread_key_create(pthread_key_t *result, void (*destroy)(void *)) {
  pthread_key_t key = 0;
  while (is_key(key)) key++;
  if (key == PTHREAD_KEYS_MAX) return EAGAIN;
  keys[key] = (struct key){1, NULL, destroy};
  *result = key;
  return 0;
}

int pthread_key_delete(pthread_key_t key) {
  if (!is_key(key)) return EINVAL;
  keys[key] = (struct key){0};
  return 0;
}

void *pthread_getspecific(pthread_key_t key) { return is_key(key) ? keys[key].value : NULL; }

int pthread_setspecific(pthread_key_t key, const void *value) {
  if (!is_key(key)) return EINVAL;
  keys[key].value = (void *)value;
  return 0;
}

/* The thread's end. */

static struct __cleanup *innermost_cleanup;

void __quadc_push_cleanup(struct __cleanup *cleanup) {
  cleanup->outer = innermost_cleanup;
  innermost_cleanup = cleanup;
}

void __quadc_pop_cleanup(int is_run) {
  struct __cleanup *cleanup = innermost_cleanup;
  innermost_cleanup = cleanup->outer;
  if (is_run) cleanup->run(cleanup->argument);
}

/* The process ends with its last thread. */
void pthread_exit(void *result) {
  while (innermost_cleanup) __quadc_pop_cleanup(1);
  /* A destructor may set a value again. */
  for (int round = 0; round < PTHREAD_DESTRUCTOR_ITERATIONS; round++) {
    for (struct key *key = keys; key < keys + PTHREAD_KEYS_MAX; key++) {
      void *value = key->value;
      key->value = NULL;
      if (value && key->destroy) key->destroy(value);
    }
  }
  exit(0);
}
