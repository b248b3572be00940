/* Polynomial multiplication by the number-theoretic transform, checked against the schoolbook way. */
#include <stdio.h>

enum { MODULUS = 12289, GENERATOR = 11, N = 256 };

static int f[N], g[N], product[N];

static int power(int base, int exponent) {
  int result = 1;
  for (; exponent; exponent >>= 1, base = base * base % MODULUS)
    if (exponent & 1) result = result * base % MODULUS;
  return result;
}

static void transform(int a[], int n, int root) {
  for (int i = 1, j = 0; i < n; i++) {
    int bit = n >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j |= bit;
    if (i < j) {
      int t = a[i];
      a[i] = a[j];
      a[j] = t;
    }
  }
  for (int half = 1; half < n; half *= 2) {
    int step = power(root, n / (2 * half));
    for (int start = 0; start < n; start += 2 * half)
      for (int k = 0, twiddle = 1; k < half; k++, twiddle = twiddle * step % MODULUS) {
        int even = a[start + k], odd = a[start + k + half] * twiddle % MODULUS;
        a[start + k] = (even + odd) % MODULUS;
        a[start + k + half] = (even - odd + MODULUS) % MODULUS;
      }
  }
}

int main(void) {
  for (int i = 0; i < N / 2; i++) {
    f[i] = (i * i + 3) % 100;
    g[i] = (i * 31 + 7) % 100;
  }
  for (int i = 0; i < N / 2; i++)
    for (int j = 0; j < N / 2; j++) product[i + j] = (product[i + j] + f[i] * g[j]) % MODULUS;

  int root = power(GENERATOR, (MODULUS - 1) / N), scale = power(N, MODULUS - 2);
  transform(f, N, root);
  transform(g, N, root);
  for (int i = 0; i < N; i++) f[i] = f[i] * g[i] % MODULUS * scale % MODULUS;
  transform(f, N, power(root, MODULUS - 2));
  for (int i = 0; i < N; i++)
    if (f[i] != product[i]) return 1;
  printf("middle coefficient %d\n", f[N / 2]);
  return 0;
}
