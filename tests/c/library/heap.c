/* Blocks keep their contents and their alignment through any order of calls, and the heap serves
   whatever fits in its 256 MiB. */
#include "cases.h"
#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>

enum { MIB = 1 << 20, SLOTS = 300 };

/* Each word of a block holds its `mark`, up to a last part that has the mark's low byte. */
static struct block {
  unsigned *words;
  size_t size;
  unsigned mark;
} blocks[SLOTS];

static int faults;

static void fill(struct block *block) {
  unsigned mark = block->mark = random_word();
  for (size_t i = 0; i < block->size / 4; i++) block->words[i] = mark;
  memset(block->words + block->size / 4, mark, block->size % 4);
}

static void check(const struct block *block, size_t size) {
  for (size_t i = 0; i < size / 4; i++) faults += block->words[i] != block->mark;
  if (size == block->size && size % 4) faults += ((char *)block->words)[size - 1] != (char)block->mark;
}

static void churn(void) {
  REPEAT(10000) {
    struct block *block = &PICK(blocks);
    size_t size = 1 + below(below(2000) ? 16 << below(11) : MIB), alignment = 16;
    check(block, block->size);
    int action = below(8);
    if (action >= 3) free(block->words);
    if (action < 3) {
      block->words = realloc(block->words, size);
      check(block, size < block->size ? size & ~3 : block->size);
    } else if (action < 6) {
      block->words = malloc(size);
    } else if (action == 6) {
      *block = (struct block){calloc(size, 1), size, 0};
      check(block, size);
    } else {
      alignment <<= below(8);
      block->words = memalign(alignment, size);
    }
    faults += (uintptr_t)block->words % alignment != 0;
    block->size = size;
    fill(block);
  }
  for (int i = 0; i < SLOTS; i++) {
    check(&blocks[i], blocks[i].size);
    free(blocks[i].words);
  }
  SHOW(faults);
}

/* Whether one block can have nearly the whole heap. */
static int is_all_free(void) {
  void *volatile all = malloc(255 * MIB);
  free(all);
  return all != NULL;
}

static void small_blocks_merge(void) {
  void **list = NULL;
  for (int i = 0; i < 100000; i++) {
    void **node = malloc(4 + below(500));
    *node = list;
    list = node;
  }
  while (list) {
    void **next = *list;
    free(list);
    list = next;
  }
  SHOW(is_all_free());
}

static void large_blocks_split(void) {
  void *volatile large = malloc(250 * MIB), *volatile fence = malloc(MIB), *volatile parts[7];
  free(large);
  int served = 0;
  for (int i = 0; i < 7; i++) served += (parts[i] = malloc(35 * MIB)) != NULL;
  SHOW(served);
  for (int i = 0; i < 7; i++) free(parts[i]);
  free(fence);
}

static void realloc_needs_no_second_copy(void) {
  char *volatile under = malloc(200 * MIB), *block = malloc(10000), *volatile above = malloc(50 * MIB);
  char *volatile fence = malloc(10000);
  strcpy(block, "kept");
  free(under);
  free(above);
  block = realloc(block, 240 * MIB);
  puts(block);
  free(fence);
  block = realloc(block, 254 * MIB);
  puts(block);

  /* Shrinking gives the rest back. */
  block = realloc(block, 5);
  SHOW(is_all_free());
  free(block);
}

static void failures(void) {
  volatile size_t huge = -1, half = 1u << 31;
  void *block = malloc(1), *aligned;
  TRY(malloc(huge), NULL);
  TRY(calloc(half, 2), NULL);
  TRY(realloc(block, huge - 8), NULL);
  TRY(aligned_alloc(64, huge - 63), NULL);
  SHOW(posix_memalign(&aligned, 24, 8) == EINVAL);
  SHOW(posix_memalign(&aligned, 64, huge) == ENOMEM);
  SHOW(posix_memalign(&aligned, MIB, 0) == 0 && (uintptr_t)aligned % MIB == 0);
}

int main(void) {
  churn();
  SHOW(is_all_free());
  small_blocks_merge();
  large_blocks_split();
  realloc_needs_no_second_copy();
  failures();
}
