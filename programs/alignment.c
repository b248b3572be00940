/* Sequence alignment with affine gaps (Gotoh), by dynamic programming on two rows. */
#include <stdio.h>

enum { LENGTH = 110, NEVER = -100000 };

static int first[LENGTH], second[LENGTH];
static int best[LENGTH + 1], in_gap[LENGTH + 1];

static int align(const int a[], int n, const int b[], int m, int match, int mismatch, int open, int extend) {
  best[0] = 0;
  for (int j = 1; j <= m; j++) {
    best[j] = -open - j * extend;
    in_gap[j] = NEVER;
  }
  for (int i = 1; i <= n; i++) {
    int diagonal = best[0], left = best[0] = -open - i * extend, across = NEVER, letter = a[i - 1];
    for (int j = 1; j <= m; j++) {
      int up = best[j];
      int down = (in_gap[j] > up - open ? in_gap[j] : up - open) - extend;
      across = (across > left - open ? across : left - open) - extend;
      left = diagonal + (letter == b[j - 1] ? match : -mismatch);
      if (down > left) left = down;
      if (across > left) left = across;
      in_gap[j] = down;
      best[j] = left;
      diagonal = up;
    }
  }
  return best[m];
}

int main(void) {
  for (int i = 0, x = 9; i < LENGTH; i++) {
    x = (x * 75 + 74) % 65537;
    first[i] = x >> 3 & 3;
    second[i] = x >> 9 & 3;
  }
  int score = align(first, LENGTH, second, LENGTH, 2, 1, 3, 1);
  printf("score %d\n", score);
  if (score != align(second, LENGTH, first, LENGTH, 2, 1, 3, 1)) return 1;
  /* Against its own prefix, the best is all matches and one gap. */
  return align(first, LENGTH, first, LENGTH - 10, 2, 1, 3, 1) != 2 * (LENGTH - 10) - 3 - 10;
}
