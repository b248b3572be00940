/* Shortest paths with a binary heap, checked by the conditions that make distances optimal. */
#include <stdio.h>

enum { NODES = 600, DEGREE = 6, FAR = 1 << 30 };

static int target[NODES][DEGREE], length[NODES][DEGREE];
static int distance[NODES], parent[NODES];
static int heap_key[NODES * DEGREE], heap_node[NODES * DEGREE], heap_size;

static void push(int key, int node) {
  int at = heap_size++;
  for (int up; at > 0 && heap_key[up = (at - 1) / 2] > key; at = up) {
    heap_key[at] = heap_key[up];
    heap_node[at] = heap_node[up];
  }
  heap_key[at] = key;
  heap_node[at] = node;
}

static void pop(void) {
  int key = heap_key[--heap_size], node = heap_node[heap_size], at = 0;
  for (int child; (child = 2 * at + 1) < heap_size; at = child) {
    if (child + 1 < heap_size && heap_key[child + 1] < heap_key[child]) child++;
    if (heap_key[child] >= key) break;
    heap_key[at] = heap_key[child];
    heap_node[at] = heap_node[child];
  }
  heap_key[at] = key;
  heap_node[at] = node;
}

static int search(int source) {
  int total = 0;
  for (int node = 0; node < NODES; node++) distance[node] = FAR;
  push(distance[source] = 0, source);
  while (heap_size > 0) {
    int so_far = heap_key[0], node = heap_node[0];
    pop();
    if (so_far > distance[node]) continue;
    total += so_far;
    for (int edge = 0; edge < DEGREE; edge++) {
      int next = target[node][edge], through = so_far + length[node][edge];
      if (through < distance[next]) {
        parent[next] = node;
        push(distance[next] = through, next);
      }
    }
  }
  return total;
}

/* No edge gives a shortcut, and each node but the source is reached exactly from its parent. */
static int is_optimal(void) {
  int tight = 0;
  for (int node = 0; node < NODES; node++)
    for (int edge = 0; edge < DEGREE; edge++) {
      int next = target[node][edge], slack = distance[node] + length[node][edge] - distance[next];
      if (slack < 0) return 0;
      tight += slack == 0 && parent[next] == node;
    }
  return tight == NODES - 1;
}

int main(void) {
  for (int node = 0; node < NODES; node++)
    for (int edge = 0; edge < DEGREE; edge++) {
      target[node][edge] = (node + 1 + edge * 97 + (edge ? node * node % 89 : 0)) % NODES;
      length[node][edge] = 1 + (node * 13 + edge * 29) % 50;
    }
  for (int source = 0; source < 4; source++) {
    printf("%d\n", search(source * 101));
    if (!is_optimal()) return 1;
  }
  return 0;
}
