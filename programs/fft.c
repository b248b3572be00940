/* A radix-2 fast Fourier transform. It must find two tones, and its inverse must give the signal back. */
#include <math.h>
#include <stdio.h>

enum { POINTS = 256 };

static const double PI = 3.14159265358979323846;
static double real[POINTS], imaginary[POINTS];

static void swap(double *a, double *b) {
  double kept = *a;
  *a = *b;
  *b = kept;
}

static void transform(double *re, double *im, int n, int direction) {
  /* Put the points in the order of their reversed bits. */
  for (int i = 1, j = 0; i < n; i++) {
    int bit = n / 2;
    for (; j & bit; bit /= 2) j ^= bit;
    j ^= bit;
    if (i < j) swap(re + i, re + j), swap(im + i, im + j);
  }
  for (int half = 1; half < n; half *= 2) {
    double step_re = cos(PI / half), step_im = direction * sin(PI / half);
    for (int start = 0; start < n; start += 2 * half) {
      double turn_re = 1, turn_im = 0;
      for (int a = start, b = start + half; a < start + half; a++, b++) {
        double odd_re = re[b] * turn_re - im[b] * turn_im, odd_im = re[b] * turn_im + im[b] * turn_re;
        double even_re = re[a], even_im = im[a];
        re[a] = even_re + odd_re, im[a] = even_im + odd_im;
        re[b] = even_re - odd_re, im[b] = even_im - odd_im;
        double next_re = turn_re * step_re - turn_im * step_im;
        turn_im = turn_re * step_im + turn_im * step_re;
        turn_re = next_re;
      }
    }
  }
}

static double sample(int i) { return 3 * sin(2 * PI * 5 * i / POINTS) + cos(2 * PI * 41 * i / POINTS); }

int main(void) {
  for (int i = 0; i < POINTS; i++) real[i] = sample(i);
  transform(real, imaginary, POINTS, -1);

  int tones = 0;
  for (int i = 0; i < POINTS / 2; i++) {
    double amplitude = 2 * hypot(real[i], imaginary[i]) / POINTS;
    if (amplitude < 1e-9) continue;
    printf("tone %d has amplitude %.6f\n", i, amplitude);
    tones += i;
  }

  transform(real, imaginary, POINTS, 1);
  double error = 0;
  for (int i = 0; i < POINTS; i++) error = fmax(error, fabs(real[i] / POINTS - sample(i)));
  return tones != 5 + 41 || error > 1e-12;
}
