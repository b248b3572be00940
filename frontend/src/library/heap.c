/* The heap: boundary tags and lists by size (Knuth, volume 1, section 2.5), behind quick lists.

   It is an array of words. A block is named by the index of its first word, and the word before
   that is its header. Its size counts the header and is a multiple of 16 bytes, so every block is
   aligned to that. Blocks lie end to end up to `top`, and each is in one of three states:

     in use   header | the program's data
     quick    header | the next in its list
     free     header | the next in its bin | the previous | ... | its size again

   Freeing a small block only puts it on the quick list for its size, and its neighbours take it to
   be in use. Any other block is merged with the free space on both sides, so a free block is never
   next to another, or to `top`. Before the heap grows far, the quick blocks are merged too. */

#include <assert.h>
#include <errno.h>
#include <stddef.h>

/* All sizes are in words. */
enum {
  HEAP_WORDS = 1 << 26,
  GRAIN = 4,
  LARGEST_QUICK = 1024,
  /* How far `top` may rise before the quick blocks are merged again. */
  MERGE_INTERVAL = 1 << 18,
  /* A bin below EXACT_BINS has one size. Each later one has those from one power of two to the next. */
  EXACT_BINS = 8,
  BINS = 32,
  /* How many blocks of a bin a search tries, unless the heap is full. */
  FEW_TRIES = 8,
};

/* A header is a size, with these flags in its low bits. */
enum { IS_FREE = 1, FOLLOWS_FREE = 2 };

#define HEADER(block) heap[(block) - 1]
#define NEXT(block) heap[block]
#define PREVIOUS(block) heap[(block) + 1]
/* The last word of the block before this one. It is a size only if that block is free. */
#define SIZE_BEFORE(block) heap[(block) - 2]
#define SIZE_IN(header) ((header) & ~(IS_FREE | FOLLOWS_FREE))
#define SIZE_FOR(bytes) (((bytes) + 4 + 15) / 16 * GRAIN)
#define IS_TOO_LARGE(bytes) ((bytes) / 4 >= HEAP_WORDS)

/* These tell -O3 where memory changes hands. Each block that goes to the program must be claimed, and
   released before its data is touched here again. `former` is the block that it replaces, or null. */
void *__quadc_claim(void *block, void *former);
int __quadc_release(void *block, void *heap);
#define CLAIM(block) __quadc_claim(block, NULL)
/* Gives the block's index. */
#define RELEASE(pointer) (__quadc_release(pointer, heap) >> 2)

static _Alignas(16) unsigned heap[HEAP_WORDS];
/* The block that would follow the last. No block has index 0, so that ends a list. */
static unsigned top = GRAIN;
/* `top` passes this only after the quick blocks have been merged. */
static unsigned merge_mark = MERGE_INTERVAL;
static unsigned quick_lists[LARGEST_QUICK / GRAIN + 1];
static unsigned bins[BINS];
/* A bit for each bin that is not empty. */
static unsigned filled_bins;

static unsigned bin_for(unsigned size) {
  unsigned grains = size / GRAIN;
  if (grains < EXACT_BINS) return grains;
  unsigned bin = EXACT_BINS;
  for (; grains >= 2 * EXACT_BINS; grains /= 2) bin++;
  return bin;
}

/* Makes a free block. The header of the block after it is left to the caller. */
static void add_free(unsigned block, unsigned size) {
  HEADER(block) = size | IS_FREE;
  SIZE_BEFORE(block + size) = size;
  unsigned bin = bin_for(size), first = bins[bin];
  NEXT(block) = first;
  PREVIOUS(block) = 0;
  bins[bin] = block;
  if (first) PREVIOUS(first) = block;
  else filled_bins |= 1u << bin;
}

static void remove_free(unsigned block, unsigned size) {
  unsigned next = NEXT(block), previous = PREVIOUS(block);
  if (next) PREVIOUS(next) = previous;
  if (previous) {
    NEXT(previous) = next;
    return;
  }
  unsigned bin = bin_for(size);
  bins[bin] = next;
  if (!next) filled_bins &= ~(1u << bin);
}

/* Takes so many words from the front of a free block. The rest stays free. */
static void split_free(unsigned block, unsigned taken) {
  unsigned size = SIZE_IN(HEADER(block));
  remove_free(block, size);
  if (taken < size) add_free(block + taken, size - taken);
  else HEADER(block + size) &= ~FOLLOWS_FREE;
}

/* Frees a block, and merges it with the free space on both sides. */
static void release(unsigned block) {
  unsigned header = HEADER(block), end = block + SIZE_IN(header);
  assert(!(header & IS_FREE) && "a block is freed only once");
  if (header & FOLLOWS_FREE) {
    unsigned before = SIZE_BEFORE(block);
    block -= before;
    remove_free(block, before);
  }
  if (end == top) {
    top = block;
    return;
  }
  unsigned next_header = HEADER(end);
  if (next_header & IS_FREE) {
    remove_free(end, SIZE_IN(next_header));
    end += SIZE_IN(next_header);
  } else {
    HEADER(end) = next_header | FOLLOWS_FREE;
  }
  add_free(block, end - block);
}

static void merge_quick_blocks(void) {
  for (unsigned list = 1; list <= LARGEST_QUICK / GRAIN; list++) {
    for (unsigned block; (block = quick_lists[list]);) {
      quick_lists[list] = NEXT(block);
      release(block);
    }
  }
}

/* A free block of at least this size, or 0. */
static unsigned find_free(unsigned size, unsigned tries) {
  /* A block in the size's own bin may be too small. */
  unsigned bin = bin_for(size);
  for (unsigned block = bins[bin]; block && tries; block = NEXT(block), tries--)
    if (SIZE_IN(HEADER(block)) >= size) return block;

  /* Any block of a later bin will do. */
  unsigned later = filled_bins >> ++bin;
  if (!later) return 0;
  for (; !(later & 1); later >>= 1) bin++;
  return bins[bin];
}

static void *fail(int reason) {
  errno = reason;
  return NULL;
}

/* Serves a request from a free block if it can, or else from the top. */
static void *search(unsigned size) {
  unsigned block = find_free(size, FEW_TRIES);
  if (!block && top + size > merge_mark) {
    merge_quick_blocks();
    unsigned end = top + size;
    merge_mark = end + MERGE_INTERVAL < HEAP_WORDS ? end + MERGE_INTERVAL : HEAP_WORDS;
    block = find_free(size, end <= HEAP_WORDS ? FEW_TRIES : HEAP_WORDS);
  }
  if (block) {
    split_free(block, size);
  } else {
    block = top;
    if (block + size > HEAP_WORDS) return fail(ENOMEM);
    top = block + size;
  }
  HEADER(block) = size;
  return &heap[block];
}

void *malloc(size_t bytes) {
  if (bytes >= 4 * LARGEST_QUICK - 4)
    return CLAIM(IS_TOO_LARGE(bytes) ? fail(ENOMEM) : search(SIZE_FOR(bytes)));

  /* The cheapest way is to reuse a block of the same size. */
  unsigned size = SIZE_FOR(bytes), list = size / GRAIN;
  unsigned block = quick_lists[list];
  if (block) {
    quick_lists[list] = NEXT(block);
    return CLAIM(&heap[block]);
  }

  /* The next is to cut one from the top, when there is nothing to search or to merge. */
  block = top;
  unsigned least_bin = list < EXACT_BINS ? list : EXACT_BINS;
  if (filled_bins >> least_bin || block + size > merge_mark) return CLAIM(search(size));
  top = block + size;
  HEADER(block) = size;
  return CLAIM(&heap[block]);
}

void free(void *pointer) {
  if (!pointer) return;
  unsigned block = RELEASE(pointer);
  unsigned size = SIZE_IN(HEADER(block));
  if (size > LARGEST_QUICK) {
    release(block);
    return;
  }
  NEXT(block) = quick_lists[size / GRAIN];
  quick_lists[size / GRAIN] = block;
}

void *calloc(size_t count, size_t size) {
  if (size && count > -1u / size) return CLAIM(fail(ENOMEM));
  unsigned *words = malloc(count * size);
  if (words)
    for (size_t left = (count * size + 3) / 4; left;) words[--left] = 0;
  return words;
}

/* Cuts a block that is in use in two, and gives the second part. */
static unsigned cut(unsigned block, unsigned first_size) {
  unsigned header = HEADER(block), second_size = SIZE_IN(header) - first_size;
  HEADER(block) = header - second_size;
  HEADER(block + first_size) = second_size;
  return block + first_size;
}

/* How many words are free from this block on. */
static unsigned room_at(unsigned block) {
  if (block == top) return HEAP_WORDS - block;
  unsigned header = HEADER(block);
  return header & IS_FREE ? SIZE_IN(header) : 0;
}

/* Makes a block longer by so many words, which must be free. */
static void extend(unsigned block, unsigned extra) {
  unsigned header = HEADER(block), end = block + SIZE_IN(header);
  HEADER(block) = header + extra;
  if (end == top) top = end + extra;
  else split_free(end, extra);
}

/* The last resort of `realloc`: a block takes in the free space on both sides. */
static void *spread(unsigned block, unsigned wanted) {
  unsigned size = SIZE_IN(HEADER(block));
  unsigned before = HEADER(block) & FOLLOWS_FREE ? SIZE_BEFORE(block) : 0;
  if (before + size + room_at(block + size) < wanted) return fail(ENOMEM);
  if (before) {
    /* The data moves down, so its first word must go first. */
    block -= before;
    remove_free(block, before);
    for (unsigned i = 0; i < size - 1; i++) heap[block + i] = heap[block + before + i];
    size += before;
    HEADER(block) = size;
  }
  if (size < wanted) extend(block, wanted - size);
  if (size > wanted) release(cut(block, wanted));
  return &heap[block];
}

static void *grow(unsigned block, unsigned size, unsigned wanted) {
  if (size + room_at(block + size) >= wanted) {
    extend(block, wanted - size);
    return &heap[block];
  }

  /* A block that must move grows by at least a quarter, so that many small steps take linear time. */
  unsigned ample = size + size / 4 / GRAIN * GRAIN;
  unsigned *moved = ample > wanted ? malloc(4 * (ample - 1)) : NULL;
  if (!moved) moved = malloc(4 * (wanted - 1));
  if (!moved) return spread(block, wanted);
  for (unsigned i = 0; i < size - 1; i++) moved[i] = heap[block + i];
  free(&heap[block]);
  return moved;
}

void *realloc(void *pointer, size_t bytes) {
  if (!pointer) return malloc(bytes);
  /* C leaves this case open, and glibc frees the block. */
  if (!bytes) {
    free(pointer);
    return NULL;
  }
  if (IS_TOO_LARGE(bytes)) return CLAIM(fail(ENOMEM));
  unsigned block = RELEASE(pointer);
  unsigned size = SIZE_IN(HEADER(block)), wanted = SIZE_FOR(bytes);
  if (wanted > size) return __quadc_claim(grow(block, size, wanted), pointer);

  /* Give back what is spare, unless it may be the quarter that `grow` added. */
  if (size - wanted > wanted / 4) free(&heap[cut(block, wanted)]);
  return __quadc_claim(pointer, pointer);
}

size_t malloc_usable_size(void *pointer) {
  return pointer ? 4 * (SIZE_IN(HEADER((unsigned *)pointer - heap)) - 1) : 0;
}

#define IS_POWER_OF_TWO(n) ((n) && !((n) & ((n) - 1)))

void *aligned_alloc(size_t alignment, size_t bytes) {
  if (!IS_POWER_OF_TWO(alignment)) return CLAIM(fail(EINVAL));
  if (alignment <= 4 * GRAIN) return malloc(bytes);
  if (IS_TOO_LARGE(alignment) || IS_TOO_LARGE(bytes)) return CLAIM(fail(ENOMEM));

  /* Take enough that an aligned block lies inside, and give back both ends. */
  unsigned *words = malloc(bytes + alignment);
  if (!words) return NULL;
  unsigned block = RELEASE(words), skipped = -(size_t)words % alignment / 4;
  if (skipped) {
    unsigned front = block;
    block = cut(front, skipped);
    release(front);
  }
  release(cut(block, SIZE_FOR(bytes)));
  return CLAIM(&heap[block]);
}

/* As with glibc, the alignment is rounded up to a power of two. */
void *memalign(size_t alignment, size_t bytes) {
  size_t power = 1;
  while (power && power < alignment) power *= 2;
  return aligned_alloc(power, bytes);
}

int posix_memalign(void **result, size_t alignment, size_t bytes) {
  if (alignment < sizeof(void *) || !IS_POWER_OF_TWO(alignment)) return EINVAL;
  void *block = aligned_alloc(alignment, bytes);
  if (!block) return ENOMEM;
  *result = block;
  return 0;
}
