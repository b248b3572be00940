#ifndef _BITS_LIBRARY_H
#define _BITS_LIBRARY_H

/* What the library's own files share. No program includes this. */

#include <errno.h>

/* How most of POSIX's functions fail. */
#define FAIL(reason) (errno = (reason), -1)
#define FAIL_WITH_NULL(reason) (errno = (reason), (void *)0)

/* Ends the run, where a function has no way to fail. The message must be a literal. */
void __assertion_failed(const char *message);
#define TRAP(message) __assertion_failed(message)

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* The machine takes this for the working folder, as Linux does. */
#define WORKING_FOLDER "/proc/self/cwd"

/* The one process, and the user and the group that it belongs to. */
#define OWN_PROCESS 1
#define OWN_USER 1000
#define OWN_GROUP 1000

/* The machine's `open`. In place of the flags it takes a request, with arguments of its own. */
int __quadc_opendescriptor(const char *name, int flags, ...);

struct description { unsigned kind, number, size, flags; };

/* Where the name is null, these two are about the descriptor. */
#define DESCRIBE(name, descriptor, description) __quadc_opendescriptor(name, -1, descriptor, description)
#define RESIZE(name, descriptor, size) __quadc_opendescriptor(name, -2, descriptor, size)
/* Gives another descriptor for what is open, with the lowest free number from `least` on. */
#define DUPLICATE(descriptor, least) __quadc_opendescriptor(0, -3, descriptor, least)
#define MAKE_FOLDER(name) __quadc_opendescriptor(name, -4)
/* Replaces the name in `entry` with the folder's next, or its first if that is empty. 0 at the end. */
#define NEXT_ENTRY(folder, entry) __quadc_opendescriptor(folder, -5, entry)

/* Each gives 0, or fails as `fstat` and `stat` do. */
#define CHECK_OPEN(descriptor) DESCRIBE(0, descriptor, &(struct description){0})
#define CHECK_EXISTS(name) DESCRIBE(name, -1, &(struct description){0})

#endif
