/* A mapping is a block of the heap. One of a file is a copy, so it cannot be shared for writing, and
   does not show what is written to the file later. */

#include <bits/library.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { PAGE = 4096 };

#define WHOLE_PAGES(bytes) (((bytes) + PAGE - 1) & -PAGE)

static struct mapping {
  char *start;
  /* How many of its bytes have not been unmapped. */
  size_t size, mapped;
  struct mapping *next;
} *mappings;

static void *refuse(int reason) {
  errno = reason;
  return MAP_FAILED;
}

void *mmap64(void *hint, size_t length, int rights, int flags, int descriptor, off64_t offset) {
  int has_file = !(flags & MAP_ANONYMOUS);
  if (length == 0 || offset & (PAGE - 1) || !(flags & (MAP_SHARED | MAP_PRIVATE))) return refuse(EINVAL);
  if (flags & MAP_FIXED || rights & PROT_EXEC) return refuse(ENOTSUP);
  if (has_file && flags & MAP_SHARED && rights & PROT_WRITE) return refuse(ENODEV);

  size_t size = WHOLE_PAGES(length);
  struct mapping *mapping = malloc(sizeof *mapping);
  char *start = mapping && size ? aligned_alloc(PAGE, size) : NULL;
  ssize_t filled = start && has_file ? pread64(descriptor, start, size, offset) : 0;
  if (!start || filled < 0) {
    free(start);
    free(mapping);
    return refuse(!start ? ENOMEM : errno == ESPIPE ? ENODEV : errno);
  }
  memset(start + filled, 0, size - filled);
  *mapping = (struct mapping){start, size, size, mappings};
  mappings = mapping;
  return start;
}

void *mmap(void *hint, size_t length, int rights, int flags, int descriptor, off_t offset) {
  return mmap64(hint, length, rights, flags, descriptor, offset);
}

/* A block goes back to the heap only as a whole, so a part stays until the rest is unmapped too. */
int munmap(void *start, size_t length) {
  if (length == 0 || (size_t)start % PAGE) return FAIL(EINVAL);
  struct mapping **link = &mappings;
  while (*link && (size_t)((char *)start - (*link)->start) >= (*link)->size) link = &(*link)->next;
  struct mapping *mapping = *link;
  if (!mapping) return 0;
  if (WHOLE_PAGES(length) < mapping->mapped) {
    mapping->mapped -= WHOLE_PAGES(length);
    return 0;
  }
  *link = mapping->next;
  free(mapping->start);
  free(mapping);
  return 0;
}

/* Memory has no protection and is never paged out, so these have nothing to do. */
int mprotect(void *start, size_t length, int rights) { return rights & PROT_EXEC ? FAIL(ENOTSUP) : 0; }
int msync(void *start, size_t length, int flags) { return 0; }
int posix_madvise(void *start, size_t length, int use) { return 0; }
int mlock(const void *start, size_t length) { return 0; }
int munlock(const void *start, size_t length) { return 0; }
int mlockall(int flags) { return 0; }
int munlockall(void) { return 0; }

/* On Linux this one is no mere advice: it clears the pages. */
int madvise(void *start, size_t length, int use) { return use == MADV_DONTNEED ? FAIL(EINVAL) : 0; }

void *mremap(void *start, size_t length, size_t new_length, int flags, ...) { return refuse(ENOSYS); }
void *sbrk(intptr_t change) { return refuse(ENOMEM); }
int shm_open(const char *name, int flags, mode_t mode) { return FAIL(ENOSYS); }
int shm_unlink(const char *name) { return FAIL(ENOSYS); }
