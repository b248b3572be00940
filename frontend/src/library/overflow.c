/* For __builtin_mul_overflow. Each factor comes as its low 64 bits, and whether it is negative. */

/* The product's bits above the low 64, if those are 0 or -1. For any others it gives 1. */
int __quadc_high_product(unsigned long long a, int a_is_negative, unsigned long long b,
                         int b_is_negative) {
  if (a_is_negative) a = -a;
  if (b_is_negative) b = -b;
  if (a == 0 || b == 0) return 0;
  /* The magnitudes' product passes 64 bits only if one of them passes 32. */
  if ((a | b) >> 32 && a > -1ULL / b) return 1;
  return a_is_negative != b_is_negative ? -1 : 0;
}
