/* Two fixed-point filter sections in series, with their state in statics. Filtering in blocks must
   give what filtering at once does. */
#include <stdio.h>

enum { SAMPLES = 3000, BLOCK = 50, SHIFT = 10 };

static int input[SAMPLES], whole[SAMPLES], pieces[SAMPLES];
static int gain = 69, feedback1 = 1170, feedback2 = -423;
static int first1, first2, second1, second2, peak;

static void reset(void) { first1 = first2 = second1 = second2 = peak = 0; }

static void filter(int out[], int start, int end) {
  for (int i = start; i < end; i++) {
    int scaled = input[i] * gain;
    int middle = (scaled + first1) >> SHIFT;
    first1 = 2 * scaled + feedback1 * middle + first2;
    first2 = scaled + feedback2 * middle;
    scaled = middle * gain;
    int result = (scaled + second1) >> SHIFT;
    second1 = 2 * scaled + feedback1 * result + second2;
    second2 = scaled + feedback2 * result;
    if (result > peak) peak = result;
    out[i] = result;
  }
}

int main(void) {
  for (int i = 0; i < SAMPLES; i++) input[i] = (i / 40 % 2 ? 2000 : -2000) + i * i % 601 - 300;
  filter(whole, 0, SAMPLES);
  reset();
  for (int start = 0; start < SAMPLES; start += BLOCK) filter(pieces, start, start + BLOCK);
  for (int i = 0; i < SAMPLES; i++)
    if (whole[i] != pieces[i]) return 1;
  printf("peak %d\n", peak);
  return peak < 2000;
}
