/* An 8 x 8 fixed-point DCT by butterflies, checked against the defining sum. */
#include <stdio.h>

/* 256 * cos(n * pi / 16) */
enum { C1 = 251, C2 = 237, C3 = 213, C4 = 181, C5 = 142, C6 = 98, C7 = 50, BLOCKS = 40 };

static const int cosines[9] = {256, C1, C2, C3, C4, C5, C6, C7, 0};
static int pixels[64], half_done[64], coefficients[64];

/* Transforms the rows of `in` into the columns of `out`. */
static void transform(const int in[], int out[]) {
  for (int row = 0; row < 8; row++) {
    int at = 8 * row;
    int s0 = in[at] + in[at + 7], d0 = in[at] - in[at + 7];
    int s1 = in[at + 1] + in[at + 6], d1 = in[at + 1] - in[at + 6];
    int s2 = in[at + 2] + in[at + 5], d2 = in[at + 2] - in[at + 5];
    int s3 = in[at + 3] + in[at + 4], d3 = in[at + 3] - in[at + 4];
    int outer = s0 + s3, inner = s1 + s2, outer_gap = s0 - s3, inner_gap = s1 - s2;
    out[row] = (outer + inner) * C4 >> 9;
    out[row + 32] = (outer - inner) * C4 >> 9;
    out[row + 16] = (outer_gap * C2 + inner_gap * C6) >> 9;
    out[row + 48] = (outer_gap * C6 - inner_gap * C2) >> 9;
    out[row + 8] = (d0 * C1 + d1 * C3 + d2 * C5 + d3 * C7) >> 9;
    out[row + 24] = (d0 * C3 - d1 * C7 - d2 * C1 - d3 * C5) >> 9;
    out[row + 40] = (d0 * C5 - d1 * C1 + d2 * C7 + d3 * C3) >> 9;
    out[row + 56] = (d0 * C7 - d1 * C5 + d2 * C3 - d3 * C1) >> 9;
  }
}

static int cosine(int n) {
  n %= 32;
  if (n > 16) n = 32 - n;
  return n > 8 ? -cosines[16 - n] : cosines[n];
}

static int matches_definition(const int in[], const int out[]) {
  for (int row = 0; row < 8; row++)
    for (int u = 0; u < 8; u++) {
      int sum = 0;
      for (int x = 0; x < 8; x++) sum += in[8 * row + x] * (u ? cosine((2 * x + 1) * u) : C4);
      if (out[8 * u + row] != sum >> 9) return 0;
    }
  return 1;
}

int main(void) {
  int energy = 0;
  for (int block = 0; block < BLOCKS; block++) {
    for (int i = 0; i < 64; i++) pixels[i] = (i * i + block * 37) % 256 - 128;
    transform(pixels, half_done);
    transform(half_done, coefficients);
    for (int i = 0; i < 64; i++) energy += coefficients[i] * coefficients[i];
  }
  printf("energy %d\n", energy);
  return !(matches_definition(pixels, half_done) && matches_definition(half_done, coefficients));
}
