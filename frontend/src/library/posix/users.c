/* The program runs as an ordinary user. The lists of users and groups are empty. */

#include <bits/library.h>
#include <grp.h>
#include <pwd.h>
#include <unistd.h>

uid_t getuid(void) { return OWN_USER; }
uid_t geteuid(void) { return OWN_USER; }
gid_t getgid(void) { return OWN_GROUP; }
gid_t getegid(void) { return OWN_GROUP; }
int getgroups(int room, gid_t groups[]) { return 0; }
char *getlogin(void) { return FAIL_WITH_NULL(ENXIO); }

/* -1 asks for no change. */
static int keep(id_t wanted, id_t own) { return wanted == own || wanted == (id_t)-1 ? 0 : FAIL(EPERM); }

int setuid(uid_t user) { return keep(user, OWN_USER); }
int seteuid(uid_t user) { return keep(user, OWN_USER); }
int setgid(gid_t group) { return keep(group, OWN_GROUP); }
int setegid(gid_t group) { return keep(group, OWN_GROUP); }
int setreuid(uid_t real, uid_t effective) { return setuid(real) | seteuid(effective); }
int setregid(gid_t real, gid_t effective) { return setgid(real) | setegid(effective); }
int setgroups(size_t count, const gid_t *groups) { return FAIL(EPERM); }
int initgroups(const char *user, gid_t group) { return FAIL(EPERM); }
int chroot(const char *name) { return FAIL(EPERM); }

/* Not to find an entry is no error. */
struct passwd *getpwuid(uid_t user) { return NULL; }
struct passwd *getpwnam(const char *name) { return NULL; }
struct passwd *getpwent(void) { return NULL; }
void setpwent(void) {}
void endpwent(void) {}
struct group *getgrgid(gid_t group) { return NULL; }
struct group *getgrnam(const char *name) { return NULL; }
struct group *getgrent(void) { return NULL; }
void setgrent(void) {}
void endgrent(void) {}

#define FIND_NOTHING(found) (*(found) = NULL, 0)

int getpwuid_r(uid_t user, struct passwd *entry, char *texts, size_t room, struct passwd **found) {
  return FIND_NOTHING(found);
}

int getpwnam_r(const char *name, struct passwd *entry, char *texts, size_t room, struct passwd **found) {
  return FIND_NOTHING(found);
}

int getgrgid_r(gid_t group, struct group *entry, char *texts, size_t room, struct group **found) {
  return FIND_NOTHING(found);
}

int getgrnam_r(const char *name, struct group *entry, char *texts, size_t room, struct group **found) {
  return FIND_NOTHING(found);
}
