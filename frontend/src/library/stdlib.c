int abs(int n) { return n < 0 ? -n : n; }
long labs(long n) { return n < 0 ? -n : n; }

/* C leaves overflow open. Like glibc's, this stops at the nearest `int`. */
int atoi(const char *s) {
  while (*s == ' ' || (unsigned)*s - '\t' <= '\r' - '\t') s++;
  unsigned is_negative = *s == '-', n = 0;
  if (*s == '-' || *s == '+') s++;
  for (unsigned digit; (digit = *s++ - '0') <= 9;) {
    if (n > (2147483647 + is_negative - digit) / 10) return 2147483647 + is_negative;
    n = n * 10 + digit;
  }
  return is_negative ? -n : n;
}

long atol(const char *s) { return atoi(s); }

/* The additive generator r[i] = r[i - 3] + r[i - 31], seeded so that it gives glibc's sequence. */
static unsigned rand_state[31];
static int rand_place = -1;

static int next_random(void) {
  int place = rand_place;
  rand_place = (place + 1) % 31;
  return (rand_state[(place + 3) % 31] += rand_state[place]) >> 1;
}

void srand(unsigned seed) {
  int word = rand_state[0] = seed ? seed : 1;
  for (int i = 1; i < 31; i++) {
    /* word * 16807 modulo 2^31 - 1, without overflow. */
    word = 16807 * (word % 127773) - 2836 * (word / 127773);
    rand_state[i] = word += word < 0 ? 2147483647 : 0;
  }
  rand_place = 0;
  for (int i = 0; i < 310; i++) next_random();
}

int rand(void) {
  if (rand_place < 0) srand(1);
  return next_random();
}
