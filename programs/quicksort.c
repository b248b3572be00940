/* Quicksort with a median-of-three pivot, finished by insertion sort. */
#include <stdio.h>

enum { N = 3000, CUTOFF = 8 };

static int data[N];
static int seed = 1;

static int next_random(void) {
  seed = (seed * 1103 + 12345) % 1000003;
  return seed;
}

static void swap(int a[], int i, int j) {
  int t = a[i];
  a[i] = a[j];
  a[j] = t;
}

static int partition(int a[], int low, int high) {
  int middle = low + (high - low) / 2;
  if (a[middle] < a[low]) swap(a, middle, low);
  if (a[high] < a[low]) swap(a, high, low);
  if (a[high] < a[middle]) swap(a, high, middle);
  int pivot = a[middle], i = low, j = high;
  for (;;) {
    do i++; while (a[i] < pivot);
    do j--; while (a[j] > pivot);
    if (i >= j) return j;
    swap(a, i, j);
  }
}

static void quicksort(int a[], int low, int high) {
  while (high - low > CUTOFF) {
    int split = partition(a, low, high);
    quicksort(a, low, split);
    low = split + 1;
  }
}

static void insertion_sort(int a[], int n) {
  for (int i = 1; i < n; i++) {
    int value = a[i], j = i;
    for (; j > 0 && a[j - 1] > value; j--) a[j] = a[j - 1];
    a[j] = value;
  }
}

int main(void) {
  int mix = 0;
  for (int i = 0; i < N; i++) mix ^= data[i] = next_random();
  quicksort(data, 0, N - 1);
  insertion_sort(data, N);
  for (int i = 0; i < N; i++) {
    if (i > 0 && data[i - 1] > data[i]) return 1;
    mix ^= data[i];
  }
  printf("median %d\n", data[N / 2]);
  return mix != 0;
}
