/* Bottom-up merge sort that counts inversions, checked against counting them pair by pair. */
#include <stdio.h>

enum { N = 500 };

static int data[N], scratch[N];

static int sort_and_count(int from[], int to[], int n) {
  int inversions = 0;
  for (int width = 1; width < n; width *= 2) {
    for (int start = 0; start < n; start += 2 * width) {
      int middle = start + width < n ? start + width : n;
      int end = middle + width < n ? middle + width : n;
      int left = start, right = middle;
      for (int out = start; out < end; out++) {
        if (left < middle && (right == end || from[left] <= from[right])) {
          to[out] = from[left++];
        } else {
          to[out] = from[right++];
          inversions += middle - left;
        }
      }
    }
    for (int i = 0; i < n; i++) from[i] = to[i];
  }
  return inversions;
}

int main(void) {
  int expected = 0;
  for (int i = 0, x = 7; i < N; i++) data[i] = x = (x * 421 + 17) % 9973;
  for (int i = 0; i < N; i++)
    for (int j = 0; j < i; j++) expected += data[j] > data[i];
  int inversions = sort_and_count(data, scratch, N);
  for (int i = 1; i < N; i++)
    if (data[i - 1] > data[i]) return 1;
  printf("%d inversions\n", inversions);
  return inversions != expected;
}
