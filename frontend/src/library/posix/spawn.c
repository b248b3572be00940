/* No process can be started, and neither can its settings be made. These give the reason as a result. */

#include <errno.h>
#include <spawn.h>

typedef posix_spawn_file_actions_t actions;

int posix_spawn(pid_t *child, const char *path, const actions *to_do, const posix_spawnattr_t *settings,
                char *const argv[], char *const variables[]) {
  return ENOSYS;
}

int posix_spawnp(pid_t *child, const char *name, const actions *to_do, const posix_spawnattr_t *settings,
                 char *const argv[], char *const variables[]) {
  return ENOSYS;
}

int posix_spawn_file_actions_init(actions *to_do) { return ENOSYS; }
int posix_spawn_file_actions_destroy(actions *to_do) { return ENOSYS; }
int posix_spawn_file_actions_addclose(actions *to_do, int descriptor) { return ENOSYS; }
int posix_spawn_file_actions_adddup2(actions *to_do, int descriptor, int number) { return ENOSYS; }

int posix_spawn_file_actions_addopen(actions *to_do, int number, const char *name, int flags, mode_t mode) {
  return ENOSYS;
}

int posix_spawnattr_init(posix_spawnattr_t *settings) { return ENOSYS; }
int posix_spawnattr_destroy(posix_spawnattr_t *settings) { return ENOSYS; }
int posix_spawnattr_setflags(posix_spawnattr_t *settings, short flags) { return ENOSYS; }
int posix_spawnattr_setpgroup(posix_spawnattr_t *settings, pid_t group) { return ENOSYS; }
int posix_spawnattr_setsigdefault(posix_spawnattr_t *settings, const sigset_t *signals) { return ENOSYS; }
int posix_spawnattr_setsigmask(posix_spawnattr_t *settings, const sigset_t *signals) { return ENOSYS; }
