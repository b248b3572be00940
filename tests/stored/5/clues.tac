.format 5
.file 0 "clues.c"
.file 1 "<heap.c>"
data heap[67108864]: raw align 16
data quick_lists[257]: raw
static top: raw
.words 0: 4
static filled_bins: raw
static merge_mark: raw
.words 0: 262144
data bins[32]: raw

function add(to, from) {
  restrict to, from
L0:
.line 0 3  // static void add(int *restrict to, const int *restrict from) { *to += *from; }
  %1 = [from]:bytes
  %2 = [to]:bytes
  %3 = %2 + %1
  [to]:bytes = %3
  return
}

function main() int {
L0:
.line 0 5  // struct table *table = calloc(1, sizeof *table);
  %1 = calloc(1, 20)
  table = %1
.line 0 6  // if (__builtin_expect(!table, 0)) return 1;
  if table goto L2 else L1 @likely
L1:
  return 1
L2:
.line 0 7  // for (int i = 0; i < 4; i++) table->cells[i] = 3 * i + 1;
  i = 0
  goto L3
L3:
  %2 = i < 4
  if %2 goto L4 else L5
L4:
  %3 = 3 * i
  %4 = %3 + 1
  %5 = i within 4
  %6 = table add4 %5
  [%6]:bytes = %4
  i = i + 1
  goto L3
L5:
.line 0 8  // for (int i = 0; i < 4; i++) add(&table->sum, &table->cells[i]);
  i.1 = 0
  goto L6
L6:
  %7 = i.1 < 4
  if %7 goto L7 else L8
L7:
  %8 = table add4 i.1
  %9 = table + 16
  add(%9, %8)
  i.1 = i.1 + 1
  goto L6
L8:
.line 0 9  // int sum = ((struct table *)((unsigned)table + 0))->sum;
  %10 = table cast 0
  %11 = %10 + 0
  sum = [%11 + 16]:bytes
.line 0 10  // free(table);
  free(table)
.line 0 11  // return sum;
  return sum
}

function calloc(count, size) int {
L0:
.line 1 208  // if (size && count > -1u / size) return CLAIM(fail(ENOMEM));
  if size goto L1 else L3
L1:
  %1 = -1 divu size
  %2 = count gtu %1
  if %2 goto L2 else L3
L2:
  %3 = fail(12)
  %4 = @claim(%3, 0)
  return %4
L3:
.line 1 209  // unsigned *words = malloc(count * size);
  %5 = count * size
  %6 = malloc(%5)
  words = %6
.line 1 210  // if (words)
  if words goto L4 else L8
L4:
.line 1 211  // for (size_t left = (count * size + 3) / 4; left;) words[--left] = 0;
  %7 = count * size
  %8 = %7 + 3
  left = %8 divu 4
  goto L5
L5:
  if left goto L6 else L7
L6:
  left = left - 1
  %9 = words add4 left
  [%9]:bytes = 0
  goto L5
L7:
  goto L8
L8:
.line 1 212  // return words;
  return words
}

function free(pointer) {
L0:
.line 1 196  // if (!pointer) return;
  if pointer goto L2 else L1
L1:
  return
L2:
.line 1 197  // unsigned block = RELEASE(pointer);
  %1 = @release(pointer, &heap[0]:u8)
  block = %1 >> 2
.line 1 198  // unsigned size = SIZE_IN(HEADER(block));
  %2 = block - 1
  %3 = heap[%2]
  size = %3 & -4
.line 1 199  // if (size > LARGEST_QUICK) {
  %4 = size gtu 1024
  if %4 goto L3 else L4
L3:
.line 1 200  // release(block);
  release(block)
.line 1 201  // return;
  return
L4:
.line 1 203  // NEXT(block) = quick_lists[size / GRAIN];
  %5 = size divu 4
  %6 = quick_lists[%5]
  heap[block] = %6
.line 1 204  // quick_lists[size / GRAIN] = block;
  %7 = size divu 4
  quick_lists[%7] = block
.line 1 205  // }
  return
}

function fail(reason) int {
L0:
.line 1 150  // errno = reason;
  %1 = @errno()
  [%1]:bytes = reason
.line 1 151  // return NULL;
  return 0
}

function malloc(bytes) int {
L0:
.line 1 175  // if (bytes >= 4 * LARGEST_QUICK - 4)
  %1 = bytes geu 4092
  if %1 goto L1 else L5
L1:
.line 1 176  // return CLAIM(IS_TOO_LARGE(bytes) ? fail(ENOMEM) : search(SIZE_FOR(bytes)));
  %2 = bytes divu 4
  %3 = %2 geu 67108864
  if %3 goto L2 else L3
L2:
  %4 = fail(12)
  goto L4
L3:
  %5 = bytes + 4
  %6 = %5 + 15
  %7 = %6 divu 16
  %8 = %7 * 4
  %4 = search(%8)
  goto L4
L4:
  %9 = @claim(%4, 0)
  return %9
L5:
.line 1 179  // unsigned size = SIZE_FOR(bytes), list = size / GRAIN;
  %10 = bytes + 4
  %11 = %10 + 15
  %12 = %11 divu 16
  size = %12 * 4
  list = size divu 4
.line 1 180  // unsigned block = quick_lists[list];
  block = quick_lists[list]
.line 1 181  // if (block) {
  if block goto L6 else L7
L6:
.line 1 182  // quick_lists[list] = NEXT(block);
  %13 = heap[block]
  quick_lists[list] = %13
.line 1 183  // return CLAIM(&heap[block]);
  %14 = &heap[0]:u8 add4 block
  %15 = @claim(%14, 0)
  return %15
L7:
.line 1 187  // block = top;
  block = top
.line 1 188  // unsigned least_bin = list < EXACT_BINS ? list : EXACT_BINS;
  %16 = list ltu 8
  if %16 goto L8 else L9
L8:
  least_bin = list
  goto L10
L9:
  least_bin = 8
  goto L10
L10:
.line 1 189  // if (filled_bins >> least_bin || block + size > merge_mark) return CLAIM(search(size));
  %17 = filled_bins shru least_bin
  if %17 goto L12 else L11
L11:
  %18 = block + size
  %19 = %18 gtu merge_mark
  if %19 goto L12 else L13
L12:
  %20 = search(size)
  %21 = @claim(%20, 0)
  return %21
L13:
.line 1 190  // top = block + size;
  top = block + size
.line 1 191  // HEADER(block) = size;
  %22 = block - 1
  heap[%22] = size
.line 1 192  // return CLAIM(&heap[block]);
  %23 = &heap[0]:u8 add4 block
  %24 = @claim(%23, 0)
  return %24
}

function release(block) {
L0:
.line 1 105  // unsigned header = HEADER(block), end = block + SIZE_IN(header);
  %1 = block - 1
  header = heap[%1]
  %2 = header & -4
  end = block + %2
.line 1 106  // assert(!(header & IS_FREE) && "a block is freed only once");
  %3 = header & 1
  if %3 goto L3 else L1
L1:
  goto L2
L2:
  goto L4
L3:
  @abort("assertion failed: !(header & IS_FREE) && \"a block is freed only once\"")
L4:
.line 1 107  // if (header & FOLLOWS_FREE) {
  %4 = header & 2
  if %4 goto L5 else L6
L5:
.line 1 108  // unsigned before = SIZE_BEFORE(block);
  %5 = block - 2
  before = heap[%5]
.line 1 109  // block -= before;
  block = block - before
.line 1 110  // remove_free(block, before);
  remove_free(block, before)
  goto L6
L6:
.line 1 112  // if (end == top) {
  %6 = end == top
  if %6 goto L7 else L8
L7:
.line 1 113  // top = block;
  top = block
.line 1 114  // return;
  return
L8:
.line 1 116  // unsigned next_header = HEADER(end);
  %7 = end - 1
  next_header = heap[%7]
.line 1 117  // if (next_header & IS_FREE) {
  %8 = next_header & 1
  if %8 goto L9 else L10
L9:
.line 1 118  // remove_free(end, SIZE_IN(next_header));
  %9 = next_header & -4
  remove_free(end, %9)
.line 1 119  // end += SIZE_IN(next_header);
  %10 = next_header & -4
  end = end + %10
  goto L11
L10:
.line 1 121  // HEADER(end) = next_header | FOLLOWS_FREE;
  %11 = next_header | 2
  %12 = end - 1
  heap[%12] = %11
  goto L11
L11:
.line 1 123  // add_free(block, end - block);
  %13 = end - block
  add_free(block, %13)
.line 1 124  // }
  return
}

function search(size) int {
L0:
.line 1 156  // unsigned block = find_free(size, FEW_TRIES);
  block = find_free(size, 8)
.line 1 157  // if (!block && top + size > merge_mark) {
  if block goto L9 else L1
L1:
  %1 = top + size
  %2 = %1 gtu merge_mark
  if %2 goto L2 else L9
L2:
.line 1 158  // merge_quick_blocks();
  merge_quick_blocks()
.line 1 159  // unsigned end = top + size;
  end = top + size
.line 1 160  // merge_mark = end + MERGE_INTERVAL < HEAP_WORDS ? end + MERGE_INTERVAL : HEAP_WORDS;
  %3 = end + 262144
  %4 = %3 ltu 67108864
  if %4 goto L3 else L4
L3:
  merge_mark = end + 262144
  goto L5
L4:
  merge_mark = 67108864
  goto L5
L5:
.line 1 161  // block = find_free(size, end <= HEAP_WORDS ? FEW_TRIES : HEAP_WORDS);
  %5 = end leu 67108864
  if %5 goto L6 else L7
L6:
  %6 = 8
  goto L8
L7:
  %6 = 67108864
  goto L8
L8:
  block = find_free(size, %6)
  goto L9
L9:
.line 1 163  // if (block) {
  if block goto L10 else L11
L10:
.line 1 164  // split_free(block, size);
  split_free(block, size)
  goto L14
L11:
.line 1 166  // block = top;
  block = top
.line 1 167  // if (block + size > HEAP_WORDS) return fail(ENOMEM);
  %7 = block + size
  %8 = %7 gtu 67108864
  if %8 goto L12 else L13
L12:
  %9 = fail(12)
  return %9
L13:
.line 1 168  // top = block + size;
  top = block + size
  goto L14
L14:
.line 1 170  // HEADER(block) = size;
  %10 = block - 1
  heap[%10] = size
.line 1 171  // return &heap[block];
  %11 = &heap[0]:u8 add4 block
  return %11
}

function remove_free(block, size) {
L0:
.line 1 84  // unsigned next = NEXT(block), previous = PREVIOUS(block);
  next = heap[block]
  %1 = block + 1
  previous = heap[%1]
.line 1 85  // if (next) PREVIOUS(next) = previous;
  if next goto L1 else L2
L1:
  %2 = next + 1
  heap[%2] = previous
  goto L2
L2:
.line 1 86  // if (previous) {
  if previous goto L3 else L4
L3:
.line 1 87  // NEXT(previous) = next;
  heap[previous] = next
.line 1 88  // return;
  return
L4:
.line 1 90  // unsigned bin = bin_for(size);
  bin = bin_for(size)
.line 1 91  // bins[bin] = next;
  bins[bin] = next
.line 1 92  // if (!next) filled_bins &= ~(1u << bin);
  if next goto L6 else L5
L5:
  %3 = 1 << bin
  %4 = %3 ^ -1
  filled_bins = filled_bins & %4
  goto L6
L6:
.line 1 93  // }
  return
}

function add_free(block, size) {
L0:
.line 1 73  // HEADER(block) = size | IS_FREE;
  %1 = size | 1
  %2 = block - 1
  heap[%2] = %1
.line 1 74  // SIZE_BEFORE(block + size) = size;
  %3 = block + size
  %4 = %3 - 2
  heap[%4] = size
.line 1 75  // unsigned bin = bin_for(size), first = bins[bin];
  bin = bin_for(size)
  first = bins[bin]
.line 1 76  // NEXT(block) = first;
  heap[block] = first
.line 1 77  // PREVIOUS(block) = 0;
  %5 = block + 1
  heap[%5] = 0
.line 1 78  // bins[bin] = block;
  bins[bin] = block
.line 1 79  // if (first) PREVIOUS(first) = block;
  if first goto L1 else L2
L1:
  %6 = first + 1
  heap[%6] = block
  goto L3
L2:
.line 1 80  // else filled_bins |= 1u << bin;
  %7 = 1 << bin
  filled_bins = filled_bins | %7
  goto L3
L3:
.line 1 81  // }
  return
}

function find_free(size, tries) int {
L0:
.line 1 138  // unsigned bin = bin_for(size);
  bin = bin_for(size)
.line 1 139  // for (unsigned block = bins[bin]; block && tries; block = NEXT(block), tries--)
  block = bins[bin]
  goto L1
L1:
  if block goto L2 else L6
L2:
  if tries goto L3 else L6
L3:
.line 1 140  // if (SIZE_IN(HEADER(block)) >= size) return block;
  %1 = block - 1
  %2 = heap[%1]
  %3 = %2 & -4
  %4 = %3 geu size
  if %4 goto L4 else L5
L4:
  return block
L5:
.line 1 139  // for (unsigned block = bins[bin]; block && tries; block = NEXT(block), tries--)
  block = heap[block]
  tries = tries - 1
  goto L1
L6:
.line 1 143  // unsigned later = filled_bins >> ++bin;
  %5 = filled_bins
  bin = bin + 1
  later = %5 shru bin
.line 1 144  // if (!later) return 0;
  if later goto L8 else L7
L7:
  return 0
L8:
.line 1 145  // for (; !(later & 1); later >>= 1) bin++;
  goto L9
L9:
  %6 = later & 1
  if %6 goto L11 else L10
L10:
  bin = bin + 1
  later = later shru 1
  goto L9
L11:
.line 1 146  // return bins[bin];
  %7 = bins[bin]
  return %7
}

function merge_quick_blocks() {
L0:
.line 1 127  // for (unsigned list = 1; list <= LARGEST_QUICK / GRAIN; list++) {
  list = 1
  goto L1
L1:
  %1 = list leu 256
  if %1 goto L2 else L6
L2:
.line 1 128  // for (unsigned block; (block = quick_lists[list]);) {
  goto L3
L3:
  block = quick_lists[list]
  if block goto L4 else L5
L4:
.line 1 129  // quick_lists[list] = NEXT(block);
  %2 = heap[block]
  quick_lists[list] = %2
.line 1 130  // release(block);
  release(block)
.line 1 128  // for (unsigned block; (block = quick_lists[list]);) {
  goto L3
L5:
.line 1 127  // for (unsigned list = 1; list <= LARGEST_QUICK / GRAIN; list++) {
  list = list + 1
  goto L1
L6:
.line 1 133  // }
  return
}

function split_free(block, taken) {
L0:
.line 1 97  // unsigned size = SIZE_IN(HEADER(block));
  %1 = block - 1
  %2 = heap[%1]
  size = %2 & -4
.line 1 98  // remove_free(block, size);
  remove_free(block, size)
.line 1 99  // if (taken < size) add_free(block + taken, size - taken);
  %3 = taken ltu size
  if %3 goto L1 else L2
L1:
  %4 = size - taken
  %5 = block + taken
  add_free(%5, %4)
  goto L3
L2:
.line 1 100  // else HEADER(block + size) &= ~FOLLOWS_FREE;
  %6 = block + size
  %7 = %6 - 1
  %8 = heap[%7]
  %9 = %8 & -3
  heap[%7] = %9
  goto L3
L3:
.line 1 101  // }
  return
}

function bin_for(size) int {
L0:
.line 1 64  // unsigned grains = size / GRAIN;
  grains = size divu 4
.line 1 65  // if (grains < EXACT_BINS) return grains;
  %1 = grains ltu 8
  if %1 goto L1 else L2
L1:
  return grains
L2:
.line 1 66  // unsigned bin = EXACT_BINS;
  bin = 8
.line 1 67  // for (; grains >= 2 * EXACT_BINS; grains /= 2) bin++;
  goto L3
L3:
  %2 = grains geu 16
  if %2 goto L4 else L5
L4:
  bin = bin + 1
  grains = grains divu 2
  goto L3
L5:
.line 1 68  // return bin;
  return bin
}
