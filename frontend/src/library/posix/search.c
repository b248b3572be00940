/* Searching in an array, a hash table and a tree. */

#include <bits/library.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

typedef int comparison(const void *, const void *);

/* Arrays and lists. */

void *lfind(const void *key, const void *start, size_t *count, size_t size, comparison *compare) {
  for (char *element = (char *)start; element < (char *)start + *count * size; element += size)
    if (compare(key, element) == 0) return element;
  return NULL;
}

void *lsearch(const void *key, void *start, size_t *count, size_t size, comparison *compare) {
  void *found = lfind(key, start, count, size, compare);
  return found ? found : memcpy((char *)start + (*count)++ * size, key, size);
}

struct links { struct links *next, *previous; };

void insque(void *element, void *after) {
  struct links *new = element, *previous = after;
  *new = (struct links){previous ? previous->next : NULL, previous};
  if (previous) previous->next = new;
  if (new->next) new->next->previous = new;
}

void remque(void *element) {
  struct links *old = element;
  if (old->next) old->next->previous = old->previous;
  if (old->previous) old->previous->next = old->next;
}

/* The one hash table, with linear probing. It has twice the room that is asked for. */

static ENTRY *table;
static size_t table_size;

int hcreate(size_t expected) {
  if (table || !(table = calloc(expected | 1, 2 * sizeof *table))) return 0;
  table_size = 2 * (expected | 1);
  return 1;
}

void hdestroy(void) {
  free(table);
  table = NULL;
}

ENTRY *hsearch(ENTRY wanted, ACTION action) {
  size_t hash = 0;
  for (const char *next = wanted.key; *next; next++) hash = hash * 1000003 + *next;
  for (size_t tries = 0; tries < table_size; tries++) {
    ENTRY *entry = &table[(hash % table_size + tries) % table_size];
    if (!entry->key && action == FIND) break;
    if (!entry->key) *entry = wanted;
    if (strcmp(entry->key, wanted.key) == 0) return entry;
  }
  return FAIL_WITH_NULL(action == FIND ? ESRCH : ENOMEM);
}

/* Adelson-Velsky and Landis's tree: the heights of two siblings differ by at most one. */

struct node {
  /* It comes first, since programs read it through a pointer to the node. */
  const void *key;
  /* The lesser and the greater. */
  struct node *children[2];
  int height;
};

static int height_of(const struct node *node) { return node ? node->height : 0; }

/* How much higher the child on this side is than the other. */
static int lean(const struct node *node, int side) {
  return height_of(node->children[side]) - height_of(node->children[!side]);
}

static void measure(struct node *node) { node->height = 1 + height_of(node->children[lean(node, 1) > 0]); }

/* Lifts the child on this side into its parent's place. */
static void rotate(struct node **link, int side) {
  struct node *parent = *link, *child = parent->children[side];
  parent->children[side] = child->children[!side];
  child->children[!side] = parent;
  measure(parent);
  measure(child);
  *link = child;
}

static void balance(struct node **link) {
  struct node *node = *link;
  int side = lean(node, 1) > 0;
  measure(node);
  if (lean(node, side) < 2) return;
  if (lean(node->children[side], side) < 0) rotate(&node->children[side], !side);
  rotate(link, side);
}

void *tfind(const void *key, void *const *root, comparison *compare) {
  struct node *node = root ? *root : NULL;
  for (int order; node && (order = compare(key, node->key)) != 0;) node = node->children[order > 0];
  return node;
}

void *tsearch(const void *key, void **root, comparison *compare) {
  if (!root) return NULL;
  struct node *node = *root;
  if (!node) {
    if ((node = malloc(sizeof *node))) *node = (struct node){key, {NULL, NULL}, 1};
    return *root = node;
  }
  int order = compare(key, node->key);
  if (order == 0) return node;
  void *found = tsearch(key, (void **)&node->children[order > 0], compare);
  balance((struct node **)root);
  return found;
}

static struct node *take_least(struct node **link) {
  struct node *node = *link;
  if (!node->children[0]) {
    *link = node->children[1];
    return node;
  }
  struct node *least = take_least(&node->children[0]);
  balance(link);
  return least;
}

/* Gives the parent of what it has removed, for which the root has `parent`. */
static void *delete(const void *key, struct node **link, void *parent, comparison *compare) {
  struct node *node = *link;
  if (!node) return NULL;
  int order = compare(key, node->key);
  if (order != 0) {
    parent = delete(key, &node->children[order > 0], node, compare);
  } else if (node->children[1]) {
    /* The next greater node takes its place. */
    *link = take_least(&node->children[1]);
    memcpy((*link)->children, node->children, sizeof node->children);
  } else {
    *link = node->children[0];
  }
  if (order == 0) free(node);
  if (*link) balance(link);
  return parent;
}

void *tdelete(const void *key, void **root, comparison *compare) {
  return root ? delete(key, (struct node **)root, root, compare) : NULL;
}

static void walk(const struct node *node, void (*visit)(const void *, VISIT, int), int depth) {
  if (!node) return;
  if (node->height == 1) {
    visit(node, leaf, depth);
    return;
  }
  visit(node, preorder, depth);
  walk(node->children[0], visit, depth + 1);
  visit(node, postorder, depth);
  walk(node->children[1], visit, depth + 1);
  visit(node, endorder, depth);
}

void twalk(const void *root, void (*visit)(const void *, VISIT, int)) { walk(root, visit, 0); }

void tdestroy(void *root, void (*free_key)(void *)) {
  struct node *node = root;
  if (!node) return;
  tdestroy(node->children[0], free_key);
  tdestroy(node->children[1], free_key);
  free_key((void *)node->key);
  free(node);
}
