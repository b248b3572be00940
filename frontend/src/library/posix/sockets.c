/* There is no network: no socket can be made, and no name is known. */

#include <bits/library.h>
#include <netdb.h>

const struct in6_addr in6addr_any = IN6ADDR_ANY_INIT, in6addr_loopback = IN6ADDR_LOOPBACK_INIT;
int h_errno;

int socket(int family, int type, int protocol) { return FAIL(ENOSYS); }
int socketpair(int family, int type, int protocol, int ends[2]) { return FAIL(ENOSYS); }

static int refuse(int descriptor) { return CHECK_OPEN(descriptor) < 0 ? -1 : FAIL(ENOTSOCK); }

int bind(int end, const struct sockaddr *address, socklen_t size) { return refuse(end); }
int listen(int end, int backlog) { return refuse(end); }
int accept(int end, struct sockaddr *address, socklen_t *size) { return refuse(end); }
int accept4(int end, struct sockaddr *address, socklen_t *size, int flags) { return refuse(end); }
int connect(int end, const struct sockaddr *address, socklen_t size) { return refuse(end); }
int shutdown(int end, int direction) { return refuse(end); }
int getsockname(int end, struct sockaddr *address, socklen_t *size) { return refuse(end); }
int getpeername(int end, struct sockaddr *address, socklen_t *size) { return refuse(end); }
int getsockopt(int end, int level, int option, void *value, socklen_t *size) { return refuse(end); }
int setsockopt(int end, int level, int option, const void *value, socklen_t size) { return refuse(end); }
ssize_t send(int end, const void *from, size_t n, int flags) { return refuse(end); }
ssize_t sendmsg(int end, const struct msghdr *message, int flags) { return refuse(end); }
ssize_t recv(int end, void *to, size_t n, int flags) { return refuse(end); }
ssize_t recvmsg(int end, struct msghdr *message, int flags) { return refuse(end); }

ssize_t sendto(int end, const void *from, size_t n, int flags, const struct sockaddr *address, socklen_t size) {
  return refuse(end);
}

ssize_t recvfrom(int end, void *to, size_t n, int flags, struct sockaddr *address, socklen_t *size) {
  return refuse(end);
}

int getaddrinfo(const char *host, const char *service, const struct addrinfo *hints, struct addrinfo **found) {
  return EAI_FAIL;
}

int getnameinfo(const struct sockaddr *address, socklen_t size, char *host, socklen_t host_room, char *service,
                socklen_t service_room, int flags) {
  return EAI_FAIL;
}

/* No list is ever made. */
void freeaddrinfo(struct addrinfo *list) {}

/* Each of these two has only one failure to tell of. */
const char *gai_strerror(int failure) {
  return failure == EAI_FAIL ? "Non-recoverable failure in name resolution" : "Unknown error";
}

const char *hstrerror(int failure) { return failure == HOST_NOT_FOUND ? "Unknown host" : "Unknown resolver error"; }

struct hostent *gethostbyname(const char *name) {
  h_errno = HOST_NOT_FOUND;
  return NULL;
}

struct hostent *gethostbyaddr(const void *address, socklen_t size, int family) { return gethostbyname(""); }
struct servent *getservbyname(const char *name, const char *protocol) { return NULL; }
struct servent *getservbyport(int port, const char *protocol) { return NULL; }
struct protoent *getprotobyname(const char *name) { return NULL; }
struct protoent *getprotobynumber(int number) { return NULL; }
