/* An AVL tree with insertion and removal, checked for order, balance and contents. */
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum { KEYS = 1000, OPERATIONS = 3000 };

typedef struct node {
  struct node *child[2];
  short key;
  signed char height;
} Node;

static Node pool[KEYS], *free_nodes;
static bool is_present[KEYS];
static int rotations;

static int height(const Node *node) { return node ? node->height : 0; }

static void measure(Node *node) {
  int left = height(node->child[0]), right = height(node->child[1]);
  node->height = 1 + (left > right ? left : right);
}

/* Lifts the child on this side above its parent. */
static Node *rotate(Node *parent, int side) {
  Node *lifted = parent->child[side];
  parent->child[side] = lifted->child[!side];
  lifted->child[!side] = parent;
  measure(parent);
  measure(lifted);
  rotations++;
  return lifted;
}

static Node *rebalance(Node *node) {
  int lean = height(node->child[1]) - height(node->child[0]);
  if (lean >= -1 && lean <= 1) {
    measure(node);
    return node;
  }
  int side = lean > 0;
  Node *tall = node->child[side];
  if (height(tall->child[!side]) > height(tall->child[side])) node->child[side] = rotate(tall, !side);
  return rotate(node, side);
}

static Node *insert(Node *node, int key) {
  if (!node) {
    node = free_nodes;
    free_nodes = node->child[0];
    *node = (Node){.key = key, .height = 1};
    return node;
  }
  if (key == node->key) return node;
  Node **link = &node->child[key > node->key];
  *link = insert(*link, key);
  return rebalance(node);
}

static Node *erase(Node *node, int key) {
  if (!node) return NULL;
  int side = key > node->key;
  if (key == node->key) {
    Node *successor = node->child[1];
    if (!successor) {
      Node *rest = node->child[0];
      node->child[0] = free_nodes;
      free_nodes = node;
      return rest;
    }
    while (successor->child[0]) successor = successor->child[0];
    key = node->key = successor->key;
    side = 1;
  }
  node->child[side] = erase(node->child[side], key);
  return rebalance(node);
}

/* The number of nodes, or a large negative number if anything is wrong. */
static int verify(const Node *node, int low, int high) {
  if (!node) return 0;
  int lean = height(node->child[1]) - height(node->child[0]);
  if (node->key < low || node->key > high || lean * lean > 1 || !is_present[node->key]) return -KEYS * KEYS;
  int below = verify(node->child[0], low, node->key - 1);
  return 1 + below + verify(node->child[1], node->key + 1, high);
}

int main(void) {
  for (Node *node = pool; node < pool + KEYS; free_nodes = node++) node->child[0] = free_nodes;
  Node *root = NULL;
  int count = 0;
  unsigned seed = 11;
  for (int i = 0; i < OPERATIONS; i++) {
    seed = seed * 1664525 + 1013904223;
    int key = (seed >> 12) % KEYS;
    bool is_added = seed >> 30 != 0;
    root = is_added ? insert(root, key) : erase(root, key);
    count += is_added - is_present[key];
    is_present[key] = is_added;
  }
  printf("%d keys, height %d, %d rotations\n", count, height(root), rotations);
  return verify(root, 0, KEYS - 1) != count;
}
