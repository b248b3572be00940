/* Once the inner loop is unrolled, the eight taps stay in registers for the whole outer loop. */
int taps[8];
volatile int count = 1000;
int main(void) {
  int x = 1;
  for (int n = count; n > 0; n--)
    for (int i = 0; i < 8; i++) {
      x = (x * 31 + taps[i] ^ x >> 3) * 17 + (x << 5 ^ n) * 3 + (x >> 7 & n) * 5 + (x >> 9 | 6);
      taps[i] = x;
    }
  return x & 1;
}
