/* Each of 1,000 steps loads its opcode, and half of them store to a cell. The two cells that are
   read at the end need one load each, not one after every store, however rare its arm looks. */
volatile int opcode[2] = {0, 7};
volatile int steps = 1000;
int cell[64];

int main(void) {
  int acc = 0, step = 0, last = steps;
  cell[0] = 1;
  cell[1] = 2;
  for (;;) {
    int op = opcode[step & 1];
    if (op == 0) acc += 1;
    else if (op == 1) acc -= 3;
    else if (op == 2) acc ^= 5;
    else if (op == 3) acc *= 7;
    else if (op == 4) acc |= 9;
    else if (op == 5) acc &= 11;
    else if (op == 6) acc >>= 1;
    else if (op == 7) cell[acc & 63] = acc;
    else acc = 0;
    if (++step == last) break;
  }
  return cell[0] + cell[1] != 897;
}
