/* Blocks are 2^n words, after a header whose last word holds n. Both are multiples of 16 bytes, so
   every block is aligned to that. Each size has a list of its free blocks. */

#include <errno.h>
#include <stddef.h>

enum { HEAP_WORDS = 1 << 26, HEADER_WORDS = 4, SMALLEST = 2, SIZES = 26 };

static _Alignas(16) unsigned heap[HEAP_WORDS];
static unsigned heap_used;
/* The index in `heap` of a free block, whose first word is the index of the next; or 0. */
static unsigned free_blocks[SIZES];

void *malloc(size_t bytes) {
  unsigned n = SMALLEST;
  for (; 4u << n < bytes; n++)
    if (n + 1 == SIZES) return NULL;
  unsigned block = free_blocks[n];
  if (block) {
    free_blocks[n] = heap[block];
    return &heap[block];
  }
  block = heap_used + HEADER_WORDS;
  if (block + (1u << n) > HEAP_WORDS) return NULL;
  heap[block - 1] = n;
  heap_used = block + (1u << n);
  return &heap[block];
}

void free(void *pointer) {
  unsigned *block = pointer;
  if (!block) return;
  unsigned n = block[-1];
  *block = free_blocks[n];
  free_blocks[n] = block - heap;
}

void *calloc(size_t count, size_t size) {
  if (size && count > -1u / size) return NULL;
  unsigned *block = malloc(count * size);
  if (block)
    for (size_t words = (count * size + 3) / 4; words;) block[--words] = 0;
  return block;
}

void *realloc(void *pointer, size_t bytes) {
  unsigned *old = pointer;
  if (!old) return malloc(bytes);
  /* C leaves this case open, and glibc frees the block. */
  if (!bytes) {
    free(old);
    return NULL;
  }
  size_t words = 1u << old[-1];
  if (bytes <= 4 * words) return old;
  unsigned *block = malloc(bytes);
  if (!block) return NULL;
  while (words--) block[words] = old[words];
  free(old);
  return block;
}

/* An aligned block is a block like any other, so the heap skips words to reach one. */
void *memalign(size_t alignment, size_t bytes) {
  if (alignment <= 16) return malloc(bytes);
  unsigned n = SMALLEST;
  while (4u << n < bytes && n + 1 < SIZES) n++;
  unsigned *reused = &heap[free_blocks[n]];
  if (free_blocks[n] && (size_t)reused % alignment == 0) return malloc(bytes);

  size_t skipped = -(size_t)&heap[heap_used + HEADER_WORDS] % alignment / 4;
  if (skipped > HEAP_WORDS - heap_used) return NULL;
  heap_used += skipped;
  unsigned others = free_blocks[n];
  free_blocks[n] = 0;
  void *block = malloc(bytes);
  free_blocks[n] = others;
  return block;
}

void *aligned_alloc(size_t alignment, size_t bytes) { return memalign(alignment, bytes); }

int posix_memalign(void **result, size_t alignment, size_t bytes) {
  if (alignment < sizeof(void *) || alignment & (alignment - 1)) return EINVAL;
  void *block = memalign(alignment, bytes);
  if (!block) return ENOMEM;
  *result = block;
  return 0;
}
