/* The blocks stay apart, though both come through one wrapper and are freed. */
#include <stdlib.h>
volatile int count = 1000;
static void *must_get(size_t n, size_t size) {
  void *block = calloc(n, size);
  if (!block) exit(2);
  return block;
}
static char *text;
static int *sum;
int main(void) {
  int n = count;
  text = must_get(n, 1), sum = must_get(1, sizeof *sum);
  for (int i = 0; i < n / 2; i++) text[i] = 1;
  for (int i = 0; i < n; i++) *sum += text[i];
  int is_wrong = *sum != 500;
  free(text), free(sum);
  return is_wrong;
}
