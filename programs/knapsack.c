/* The 0/1 knapsack by dynamic programming, checked by branch and bound. */
#include <stdio.h>

enum { ITEMS = 22, CAPACITY = 400 };

static int weight[ITEMS], worth[ITEMS], table[ITEMS + 1][CAPACITY + 1];
static int record;

static int by_table(int items, int capacity) {
  for (int item = 0; item < items; item++)
    for (int room = 0; room <= capacity; room++) {
      int best = table[item][room];
      if (weight[item] <= room && table[item][room - weight[item]] + worth[item] > best)
        best = table[item][room - weight[item]] + worth[item];
      table[item + 1][room] = best;
    }
  return table[items][capacity];
}

static void by_search(int item, int room, int gained, int still_possible) {
  if (gained > record) record = gained;
  if (item == ITEMS || gained + still_possible <= record) return;
  still_possible -= worth[item];
  if (weight[item] <= room) by_search(item + 1, room - weight[item], gained + worth[item], still_possible);
  by_search(item + 1, room, gained, still_possible);
}

int main(void) {
  int total = 0;
  for (int item = 0; item < ITEMS; item++) {
    weight[item] = 5 + item * 37 % 41;
    total += worth[item] = 10 + item * 53 % 67;
  }
  int best = by_table(ITEMS, CAPACITY);
  by_search(0, CAPACITY, 0, total);
  printf("best %d\n", best);
  return best != record;
}
