/* Huffman coding with a tree of pointers and a bit stream. Checked by a round trip. */
#include <stdio.h>

enum { SYMBOLS = 64, TEXT_BYTES = 5000 };

struct node {
  unsigned weight;
  struct node *child[2];
  unsigned char symbol;
};

struct code {
  unsigned bits;
  unsigned char length;
};

struct bit_writer {
  unsigned char *next;
  unsigned pending;
  int count;
};

static unsigned char text[TEXT_BYTES], packed[TEXT_BYTES], unpacked[TEXT_BYTES];
static struct node nodes[2 * SYMBOLS];
static struct code codes[SYMBOLS];

static struct node *take_lightest(struct node **forest, int *count) {
  struct node **lightest = forest;
  for (struct node **tree = forest + 1; tree < forest + *count; tree++)
    if ((*tree)->weight < (*lightest)->weight) lightest = tree;
  struct node *taken = *lightest;
  *lightest = forest[--*count];
  return taken;
}

static struct node *build_tree(const unsigned char *bytes, int size) {
  struct node *forest[SYMBOLS], *spare = nodes + SYMBOLS;
  int count = 0;
  for (int i = 0; i < size; i++) nodes[bytes[i]].weight++;
  for (int symbol = 0; symbol < SYMBOLS; symbol++) {
    nodes[symbol].symbol = symbol;
    if (nodes[symbol].weight) forest[count++] = &nodes[symbol];
  }
  while (count > 1) {
    struct node *parent = spare++;
    for (int side = 0; side < 2; side++) {
      parent->child[side] = take_lightest(forest, &count);
      parent->weight += parent->child[side]->weight;
    }
    forest[count++] = parent;
  }
  return forest[0];
}

static void assign_codes(const struct node *node, unsigned bits, int length) {
  if (!node->child[0]) {
    codes[node->symbol] = (struct code){.bits = bits, .length = length};
    return;
  }
  assign_codes(node->child[0], bits << 1, length + 1);
  assign_codes(node->child[1], bits << 1 | 1, length + 1);
}

static void put_bits(struct bit_writer *writer, unsigned bits, int length) {
  writer->pending = writer->pending << length | bits;
  for (writer->count += length; writer->count >= 8; writer->count -= 8)
    *writer->next++ = writer->pending >> (writer->count - 8);
}

static int encode(unsigned char *out, const unsigned char *in, int size) {
  struct bit_writer writer = {out, 0, 0};
  for (int i = 0; i < size; i++) put_bits(&writer, codes[in[i]].bits, codes[in[i]].length);
  put_bits(&writer, 0, 7);
  return writer.next - out;
}

static void decode(unsigned char *out, int size, const unsigned char *in, const struct node *root) {
  unsigned byte = 0, left = 0;
  for (unsigned char *end = out + size; out < end; out++) {
    const struct node *node = root;
    while (node->child[0]) {
      if (!left) byte = *in++, left = 8;
      node = node->child[byte >> --left & 1];
    }
    *out = node->symbol;
  }
}

int main(void) {
  unsigned seed = 7;
  for (int i = 0; i < TEXT_BYTES; i++) {
    seed = seed * 1664525 + 1013904223;
    text[i] = (seed >> 26) * (seed >> 18 & 63) / 64;
  }
  struct node *root = build_tree(text, TEXT_BYTES);
  assign_codes(root, 0, 0);
  printf("%d bytes became %d\n", TEXT_BYTES, encode(packed, text, TEXT_BYTES));
  decode(unpacked, TEXT_BYTES, packed, root);
  for (int i = 0; i < TEXT_BYTES; i++)
    if (unpacked[i] != text[i]) return 1;
  return 0;
}
