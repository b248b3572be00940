/* A small Forth. It compiles its source to threaded code, in which each cell is the address of a
   label, and `catch` is a setjmp that `throw` and every fault jump back to. Its program counts the
   62 primes below 300, and recovers from a throw for each of the other numbers. */
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WORDS(X) \
  X(literal, "") X(call, "") X(branch, "") X(branch_if_zero, "") X(catch, "") X(exit, "exit") \
  X(dup, "dup") X(drop, "drop") X(swap, "swap") X(over, "over") X(add, "+") X(multiply, "*") \
  X(modulo, "mod") X(less, "<") X(is_zero, "0=") X(throw, "throw")
#define AS_OPCODE(label, name) OP_##label,
#define AS_NAME(label, name) name,
#define AS_ADDRESS(label, name) &&do_##label,

enum opcode { WORDS(AS_OPCODE) OPCODES };
enum { DIVISION_BY_ZERO = -10 };

union cell { void *label; union cell *target; int number; };
struct definition { char name[12]; union cell *start; };

static const char *const names[] = {WORDS(AS_NAME)};
static void *const *labels;
static union cell code[200], *here = code;
static struct definition dictionary[8];
static int definitions, stack[32], caught;
static jmp_buf *handler;

static int *protect(union cell *word, int *top);

/* Runs a word, and gives the new top of the stack. Without one, it only shows its labels. */
static int *execute(union cell *next, int *top) {
  static void *const addresses[] = {WORDS(AS_ADDRESS)};
  union cell *returns[16];
  int depth = 0, other;
  if (!next) return labels = addresses, top;
#define NEXT goto *next++->label
  NEXT;
do_literal: *++top = next++->number; NEXT;
do_call: returns[depth++] = next + 1, next = next->target; NEXT;
do_branch: next = next->target; NEXT;
do_branch_if_zero: next = *top-- ? next + 1 : next->target; NEXT;
do_catch: top = protect(next++->target, top); NEXT;
do_exit: if (depth == 0) return top; next = returns[--depth]; NEXT;
do_dup: top[1] = top[0], top++; NEXT;
do_drop: top--; NEXT;
do_swap: other = top[0], top[0] = top[-1], top[-1] = other; NEXT;
do_over: top[1] = top[-1], top++; NEXT;
do_add: top--, top[0] += top[1]; NEXT;
do_multiply: top--, top[0] *= top[1]; NEXT;
do_modulo: if (*top == 0) longjmp(*handler, DIVISION_BY_ZERO); top--, top[0] %= top[1]; NEXT;
do_less: top--, top[0] = top[0] < top[1]; NEXT;
do_is_zero: *top = !*top; NEXT;
do_throw: if (*top--) longjmp(*handler, top[1]); NEXT;
}

/* Leaves a flag on the stack: 0 if the word returned, and else 1 above the stack as it was. */
static int *protect(union cell *word, int *top) {
  jmp_buf own, *outer = handler;
  int *after;
  handler = &own;
  if (setjmp(own) == 0) after = execute(word, top), *++after = 0;
  else after = top, *++after = 1, caught++;
  handler = outer;
  return after;
}

static void emit(enum opcode opcode) { here++->label = labels[opcode]; }

static union cell *emit_jump(enum opcode opcode, union cell *target) {
  emit(opcode);
  here->target = target;
  return here++;
}

static union cell *find(const char *name) {
  for (int i = 0; i < definitions; i++)
    if (!strcmp(dictionary[i].name, name)) return dictionary[i].start;
  return NULL;
}

static void compile_word(const char *word) {
  for (int opcode = 0; opcode < OPCODES; opcode++)
    if (!strcmp(names[opcode], word)) return emit(opcode);
  if (find(word)) emit_jump(OP_call, find(word));
  else emit(OP_literal), here++->number = atoi(word);
}

static void compile(char *source) {
  /* For the open loop: where it starts, and the jump that leaves it. */
  union cell *start = NULL, *leave = NULL;
  for (char *word = strtok(source, " "); word; word = strtok(NULL, " ")) {
    if (!strcmp(word, ":")) {
      strcpy(dictionary[definitions].name, strtok(NULL, " "));
      dictionary[definitions++].start = here;
    } else if (!strcmp(word, ";")) emit(OP_exit);
    else if (!strcmp(word, "catch")) emit_jump(OP_catch, find(strtok(NULL, " ")));
    else if (!strcmp(word, "begin")) start = here;
    else if (!strcmp(word, "while")) leave = emit_jump(OP_branch_if_zero, NULL);
    else if (!strcmp(word, "repeat")) emit_jump(OP_branch, start), leave->target = here;
    else compile_word(word);
  }
}

int main(void) {
  char source[] = ": check over over mod 0= throw ; "
                  ": prime 2 begin over over dup * < 0= while check 1 + repeat drop ; "
                  ": tally catch prime 0= swap drop ; "
                  ": fault 1 0 mod ; "
                  ": count 0 2 begin dup 300 < while swap over tally + swap 1 + repeat drop catch fault drop ;";
  execute(NULL, stack);
  compile(source);
  int primes = *execute(find("count"), stack);
  printf("%d primes, and %d throws caught\n", primes, caught);
  return primes != 62;
}
