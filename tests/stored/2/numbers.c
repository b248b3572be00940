#include <math.h>
#include <stdio.h>

static double scale = 1e-7;
static float samples[2] = {0.1f, -2};
static long long total = -5;

static long long square(long long n) { return n * n; }
static long long (*step)(long long) = square;

static double mix(double a, float b, double c) { return sqrt(a) * b - pow(c, 2) / -INFINITY; }

int main(int argc, char **argv) {
  for (int i = 0; i < 2; i++) {
    total += step(100000ll * argc + i);
    samples[i] *= 3;
    scale += mix(i + 2, samples[i], scale);
  }
  fprintf(stdout, "%s %lld %.9f\n", argv[0], total, scale);
  return scale < 0 ? (int)-scale : 0;
}
