/* If each guard halved the estimate, the loop would seem too rare to be worth saving a register for. */
unsigned char packet[5000] = {'Q', 'C', 1, 4, 8, 1};
int checksum(const unsigned char *p, int n) {
  if (!p) return -1;
  if (n < 6) return -2;
  if (p[0] != 'Q') return -3;
  if (p[1] != 'C') return -4;
  if (p[2] != 1) return -5;
  if (p[3] > 4) return -6;
  if (p[4] != 8) return -7;
  if (p[5] == 0) return -8;
  int a = 1, b = 0, c = 0;
  for (int i = 6; i < n; i++) a += p[i], b += a, c ^= b;
  return (a + b + c) & 127;
}
int main(void) { return checksum(packet, sizeof packet) < 0; }
