/* An LZSS compressor with hash chains, and its decompressor. Checked by a round trip. */
#include <stdio.h>
#include <string.h>

enum { TEXT_BYTES = 8000, WINDOW = 4096, BUCKETS = 1024, SHORTEST = 3, LONGEST = 18, MAX_TRIES = 16 };

typedef unsigned char Byte;

struct index {
  short newest[BUCKETS];
  short older[WINDOW];
};

struct match {
  int length, distance;
};

static Byte text[TEXT_BYTES], packed[TEXT_BYTES * 9 / 8 + 1], unpacked[TEXT_BYTES];
static struct index seen;

static unsigned bucket_of(const Byte *at) { return (at[0] * 33 * 33 + at[1] * 33 + at[2]) % BUCKETS; }

static void remember(struct index *index, const Byte *start, int position) {
  short *newest = &index->newest[bucket_of(start + position)];
  index->older[position % WINDOW] = *newest;
  *newest = position;
}

static struct match longest_match(const struct index *index, const Byte *start, int position, int most) {
  struct match best = {0, 0};
  const Byte *here = start + position;
  int candidate = index->newest[bucket_of(here)];
  for (int tries = MAX_TRIES; tries && candidate >= 0 && position - candidate < WINDOW; tries--) {
    const Byte *there = start + candidate;
    int length = 0;
    while (length < most && there[length] == here[length]) length++;
    if (length > best.length) best = (struct match){length, position - candidate};
    candidate = index->older[candidate % WINDOW];
  }
  return best;
}

/* Each byte of flags says which of the next eight items are matches. */
static int compress(Byte *out, const Byte *in, int size) {
  Byte *next = out, *flags = out;
  memset(&seen, -1, sizeof seen);
  for (int position = 0, item = 0; position < size; item = (item + 1) % 8) {
    if (item == 0) *(flags = next++) = 0;
    int left = size - position, taken = 1;
    struct match match = {0, 0};
    if (left >= SHORTEST) match = longest_match(&seen, in, position, left < LONGEST ? left : LONGEST);
    if (match.length >= SHORTEST) {
      *flags |= 1 << item;
      *next++ = match.distance;
      *next++ = match.distance >> 8 << 4 | (match.length - SHORTEST);
      taken = match.length;
    } else {
      *next++ = in[position];
    }
    for (; taken; taken--, position++)
      if (position + SHORTEST <= size) remember(&seen, in, position);
  }
  return next - out;
}

static int decompress(Byte *out, const Byte *in, const Byte *end) {
  Byte *next = out;
  for (unsigned flags = 1; in < end; flags >>= 1) {
    if (flags == 1) flags = *in++ | 256;
    if (flags & 1) {
      const Byte *from = next - (in[0] | in[1] >> 4 << 8);
      for (int length = (in[1] & 15) + SHORTEST; length; length--) *next++ = *from++;
      in += 2;
    } else {
      *next++ = *in++;
    }
  }
  return next - out;
}

static void write_text(void) {
  static const char *const words[] = {"spill ", "the ", "register ", "a ", "reload ", "colour ", "live ", "range, ", "loop. "};
  unsigned seed = 1;
  for (int position = 0; position < TEXT_BYTES;) {
    seed = seed * 1664525 + 1013904223;
    for (const char *letter = words[(seed >> 20) % 9]; *letter && position < TEXT_BYTES;) text[position++] = *letter++;
  }
}

int main(void) {
  write_text();
  int size = compress(packed, text, TEXT_BYTES);
  printf("%d bytes became %d\n", TEXT_BYTES, size);
  if (decompress(unpacked, packed, packed + size) != TEXT_BYTES) return 1;
  for (int i = 0; i < TEXT_BYTES; i++)
    if (unpacked[i] != text[i]) return 2;
  return 0;
}
