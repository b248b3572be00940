/* `h->counts[i]` is neither `h->scale` nor `h->total`, so only the counts go through memory. */
struct histogram { int scale, counts[16], total; } only = {3}, *volatile chosen = &only;
volatile int count = 1000;
int main(void) {
  struct histogram *h = chosen;
  for (int i = 0, n = count; i < n; i++) h->counts[i & 15] += h->scale, h->total++;
  return only.total != 1000;
}
