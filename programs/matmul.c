/* Matrix multiplication on 2 x 2 tiles, checked against the plain triple loop. */
#include <stdio.h>

enum { N = 32 };

static int a[N][N], b[N][N], tiled[N][N], plain[N][N];

static void multiply_tiled(int c[][N], int x[][N], int y[][N], int n) {
  for (int i = 0; i < n; i += 2)
    for (int j = 0; j < n; j += 2) {
      int c00 = 0, c01 = 0, c10 = 0, c11 = 0;
      for (int k = 0; k < n; k++) {
        int x0 = x[i][k], x1 = x[i + 1][k], y0 = y[k][j], y1 = y[k][j + 1];
        c00 += x0 * y0;
        c01 += x0 * y1;
        c10 += x1 * y0;
        c11 += x1 * y1;
      }
      c[i][j] = c00;
      c[i][j + 1] = c01;
      c[i + 1][j] = c10;
      c[i + 1][j + 1] = c11;
    }
}

static void multiply_plain(void) {
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++)
      for (int k = 0; k < N; k++) plain[i][j] += a[i][k] * b[k][j];
}

int main(void) {
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) {
      a[i][j] = (i * 7 + j * 3) % 19 - 9;
      b[i][j] = (i * j + 5) % 23 - 11;
    }
  multiply_tiled(tiled, a, b, N);
  multiply_plain();
  int trace = 0;
  for (int i = 0; i < N; i++) {
    trace += tiled[i][i];
    for (int j = 0; j < N; j++)
      if (tiled[i][j] != plain[i][j]) return 1;
  }
  printf("trace %d\n", trace);
  return 0;
}
