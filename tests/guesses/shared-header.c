/* The two scans are twins, though the first shares its header with the loop around them. */
int v[64];
int steps;
void tick(void) { steps++; }
int scan(int lo, int hi, int want) {
  for (;;) {
    do lo++; while (v[lo] < want);
    do hi--; while (v[hi] < want);
    if (lo >= hi) return lo;
    tick();
  }
}
int main(void) {
  for (int i = 0; i < 64; i += 9) v[i] = 5;
  return scan(0, 63, 5) & 0;
}
