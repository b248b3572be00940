/* A hash table with Robin Hood probing, checked against a plain array. */
#include <stdio.h>

enum { SLOTS = 2048, KEYS = 1700, OPERATIONS = 6000 };

/* A distance of 0 marks an empty slot; otherwise it is one more than the probes from home. */
static int keys[SLOTS], values[SLOTS], distances[SLOTS];
static int model[KEYS];
static int size, probes, longest;

static int home(int key) {
  key = (key ^ key >> 7) * 40503;
  return (key ^ key >> 11) & (SLOTS - 1);
}

static int find(int key) {
  for (int slot = home(key), distance = 1; distances[slot] >= distance; distance++) {
    probes++;
    if (keys[slot] == key) return slot;
    slot = (slot + 1) & (SLOTS - 1);
  }
  return -1;
}

static void add(int key, int value) {
  int slot = find(key);
  if (slot >= 0) {
    values[slot] += value;
    return;
  }
  size++;
  slot = home(key);
  for (int distance = 1; distance > 0; distance++, slot = (slot + 1) & (SLOTS - 1)) {
    if (distances[slot] >= distance) continue;
    int old_key = keys[slot], old_value = values[slot], old_distance = distances[slot];
    keys[slot] = key;
    values[slot] = value;
    distances[slot] = distance;
    if (distance > longest) longest = distance;
    key = old_key;
    value = old_value;
    distance = old_distance ? old_distance : -1;
  }
}

static void erase(int key) {
  int slot = find(key);
  if (slot < 0) return;
  size--;
  for (int next; distances[next = (slot + 1) & (SLOTS - 1)] > 1; slot = next) {
    keys[slot] = keys[next];
    values[slot] = values[next];
    distances[slot] = distances[next] - 1;
  }
  distances[slot] = 0;
}

int main(void) {
  for (int i = 0, x = 5; i < OPERATIONS; i++) {
    x = (x * 1277 + 731) % 100003;
    int key = x % KEYS;
    if (x % 7 == 0) {
      erase(key);
      model[key] = 0;
    } else {
      add(key, i + 1);
      model[key] += i + 1;
    }
  }
  for (int key = 0; key < KEYS; key++) {
    int slot = find(key);
    if ((slot < 0 ? 0 : values[slot]) != model[key]) return 1;
  }
  printf("%d keys, %d probes, longest %d\n", size, probes, longest);
  return 0;
}
