/* A stack machine that dispatches through a table of functions. Its program adds up the lengths of
   the Collatz sequences from 1 to 30, which come to 441 steps. */
#include <stdio.h>

enum opcode { PUSH, LOAD, STORE, ADD, MULTIPLY, DIVIDE, REMAINDER, LESS, JUMP, JUMP_IF_ZERO, HALT };
enum variable { START, N, STEPS, VARIABLES };

struct machine {
  const signed char *code, *next;
  int *top, stack[8], variables[VARIABLES];
};

static void push(struct machine *m) { *++m->top = *m->next++; }
static void load(struct machine *m) { *++m->top = m->variables[*m->next++]; }
static void store(struct machine *m) { m->variables[*m->next++] = *m->top--; }
static void add(struct machine *m) { m->top--, m->top[0] += m->top[1]; }
static void multiply(struct machine *m) { m->top--, m->top[0] *= m->top[1]; }
static void divide(struct machine *m) { m->top--, m->top[0] /= m->top[1]; }
static void take_remainder(struct machine *m) { m->top--, m->top[0] %= m->top[1]; }
static void less(struct machine *m) { m->top--, m->top[0] = m->top[0] < m->top[1]; }
static void jump(struct machine *m) { m->next = m->code + *m->next; }

static void jump_if_zero(struct machine *m) {
  if (*m->top--) m->next++;
  else jump(m);
}

static void (*const handlers[])(struct machine *) = {
    push, load, store, add, multiply, divide, take_remainder, less, jump, jump_if_zero,
};

/* The numbers at the left are the offsets that jumps name. */
static const signed char collatz[] = {
    /*  0 */ LOAD, START, PUSH, 1, ADD, STORE, START, LOAD, START, STORE, N,
    /* 11 */ PUSH, 1, LOAD, N, LESS, JUMP_IF_ZERO, 51,
    /* 18 */ LOAD, STEPS, PUSH, 1, ADD, STORE, STEPS,
    /* 25 */ LOAD, N, LOAD, N, PUSH, 2, REMAINDER, JUMP_IF_ZERO, 44,
    /* 34 */ PUSH, 3, MULTIPLY, PUSH, 1, ADD, STORE, N, JUMP, 11,
    /* 44 */ PUSH, 2, DIVIDE, STORE, N, JUMP, 11,
    /* 51 */ PUSH, 29, LOAD, START, LESS, JUMP_IF_ZERO, 0, HALT,
};

/* Gives the number of instructions, and the deepest that the stack was. */
static int interpret(struct machine *m, int *deepest) {
  int executed = 0, depth = 0;
  for (int opcode; (opcode = *m->next++) != HALT; executed++) {
    handlers[opcode](m);
    if (m->top - m->stack > depth) depth = m->top - m->stack;
  }
  *deepest = depth;
  return executed;
}

int main(void) {
  struct machine m = {collatz, collatz};
  m.top = m.stack;
  int deepest, executed = interpret(&m, &deepest);
  printf("%d steps in %d instructions, with a stack of %d\n", m.variables[STEPS], executed, deepest);
  return m.variables[STEPS] != 441;
}
