/* Five tests stand before the inner loop. If it seems to be entered less than once a call,
   callee-saved registers are saved and restored around it, and not once around the outer one. */
int a[8];
int search(int n) {
  int best = 0;
  for (int i = 1;; i++) {
    if (i & 1023) if (a[0] < 9) if (a[1] < 9) if (a[2] < 9) if (a[3] < 9) if (a[4] < 9) {
      int x = i, y = 1, z = 2;
      for (int j = 0; j < 4; j++) x += a[j], y ^= x, z += y;
      best += x + y + z;
    }
    if (i == n) return best;
  }
}
int main(void) { return search(100000) & 1; }
