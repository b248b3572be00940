/* The loop steps through two arrays of bytes, so each access can serve four iterations. */
unsigned char from[1000], to[1000];
volatile int count = 1000;
int main(void) {
  from[count - 1] = 1;
  for (int i = 0, n = count; i < n; i++) to[i] = from[i] + i;
  return to[count / 2] & 1;
}
