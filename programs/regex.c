/* Compiles regular expressions to automata (Thompson's construction) and runs all their states
   at once. Checked against direct tests of the same properties. */
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum { MAX_STATES = 128, WORD_LENGTH = 8 };
enum { SPLIT = -1, ACCEPT = -2 };

typedef struct state {
  signed char letter;
  unsigned visited_at;
  struct state *next, *other;
} State;

/* A piece of an automaton. Its last state is a split that leads nowhere yet. */
typedef struct {
  State *first, *last;
} Piece;

typedef struct {
  State *members[MAX_STATES];
  int count;
} StateSet;

static State states[MAX_STATES];
static int state_count;
static unsigned step;

static State *new_state(int letter, State *next, State *other) {
  states[state_count] = (State){letter, 0, next, other};
  return &states[state_count++];
}

static Piece alternatives(const char **pattern);

static Piece repetition(const char **pattern) {
  Piece piece;
  char letter = *(*pattern)++;
  if (letter == '(') {
    piece = alternatives(pattern);
    ++*pattern;
  } else {
    piece.last = new_state(SPLIT, NULL, NULL);
    piece.first = new_state(letter, piece.last, NULL);
  }
  if (**pattern != '*') return piece;
  ++*pattern;
  State *hub = piece.last->next = new_state(SPLIT, NULL, piece.first);
  return (Piece){hub, hub};
}

static Piece alternatives(const char **pattern) {
  Piece piece = repetition(pattern);
  while (**pattern && **pattern != '|' && **pattern != ')') {
    Piece following = repetition(pattern);
    piece.last->next = following.first;
    piece.last = following.last;
  }
  if (**pattern != '|') return piece;
  ++*pattern;
  Piece rest = alternatives(pattern);
  State *join = piece.last->next = rest.last->next = new_state(SPLIT, NULL, NULL);
  return (Piece){new_state(SPLIT, piece.first, rest.first), join};
}

static State *compile(const char *pattern) {
  Piece whole = alternatives(&pattern);
  whole.last->next = new_state(ACCEPT, NULL, NULL);
  return whole.first;
}

static void include(StateSet *set, State *state) {
  for (; state && state->visited_at != step; state = state->next) {
    state->visited_at = step;
    if (state->letter != SPLIT) {
      set->members[set->count++] = state;
      return;
    }
    if (state->other) include(set, state->other);
  }
}

static bool matches(State *start, const char *text) {
  StateSet sets[2], *now = &sets[0], *next = &sets[1];
  now->count = 0;
  step++;
  include(now, start);
  for (; *text; text++) {
    next->count = 0;
    step++;
    for (int i = 0; i < now->count; i++)
      if (now->members[i]->letter == *text || now->members[i]->letter == '.') include(next, now->members[i]->next);
    StateSet *old = now;
    now = next;
    next = old;
  }
  for (int i = 0; i < now->count; i++)
    if (now->members[i]->letter == ACCEPT) return true;
  return false;
}

int main(void) {
  State *multiple_of_three = compile("(0|1(01*0)*1)*"), *third_from_last = compile(".*1..");
  int found = 0;
  for (int n = 0; n < 1 << WORD_LENGTH; n++) {
    char binary[WORD_LENGTH + 1] = "";
    for (int bit = 0; bit < WORD_LENGTH; bit++) binary[WORD_LENGTH - 1 - bit] = '0' + (n >> bit & 1);
    bool is_multiple = matches(multiple_of_three, binary);
    if (is_multiple != (n % 3 == 0) || matches(third_from_last, binary) != (n >> 2 & 1)) return 1;
    found += is_multiple;
  }
  printf("%d multiples of three\n", found);
  return 0;
}
