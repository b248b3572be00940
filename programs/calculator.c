/* Parses expressions into trees, compiles them for a stack machine, and runs both forms. */
#include <stdio.h>

enum kind { NUMBER, VARIABLE, NEGATE, BINARY };
enum opcode { PUSH, FETCH, NEG, ADD = '+', SUB = '-', MUL = '*', DIV = '/', REM = '%', LESS = '<', STOP = '.' };

typedef struct node {
  enum kind kind;
  union {
    int number;
    char name;
    struct {
      char symbol;
      struct node *left, *right;
    };
  };
} Node;

typedef struct {
  const char *next;
  Node *spare;
} Parser;

static Node *parse_expression(Parser *parser, int loosest);

static char peek(Parser *parser) {
  while (*parser->next == ' ') parser->next++;
  return *parser->next;
}

static int precedence(char symbol) {
  switch (symbol) {
  case '<': return 1;
  case '+': case '-': return 2;
  case '*': case '/': case '%': return 3;
  default: return 0;
  }
}

static Node *parse_operand(Parser *parser) {
  char first = peek(parser);
  parser->next++;
  if (first == '(') {
    Node *inner = parse_expression(parser, 1);
    parser->next++;
    return inner;
  }
  Node *node = parser->spare++;
  if (first == '-') {
    node->kind = NEGATE;
    node->left = parse_operand(parser);
  } else if (first >= 'a') {
    node->kind = VARIABLE;
    node->name = first;
  } else {
    node->kind = NUMBER;
    node->number = first - '0';
    while (*parser->next >= '0' && *parser->next <= '9') node->number = 10 * node->number + *parser->next++ - '0';
  }
  return node;
}

static Node *parse_expression(Parser *parser, int loosest) {
  Node *left = parse_operand(parser);
  for (int level; (level = precedence(peek(parser))) >= loosest;) {
    Node *node = parser->spare++;
    node->kind = BINARY;
    node->symbol = *parser->next++;
    node->left = left;
    node->right = parse_expression(parser, level + 1);
    left = node;
  }
  return left;
}

static int evaluate(const Node *node, const int *variables) {
  if (node->kind == NUMBER) return node->number;
  if (node->kind == VARIABLE) return variables[node->name - 'x'];
  int left = evaluate(node->left, variables);
  if (node->kind == NEGATE) return -left;
  int right = evaluate(node->right, variables);
  switch (node->symbol) {
  case '+': return left + right;
  case '-': return left - right;
  case '*': return left * right;
  case '/': return left / right;
  case '%': return left % right;
  default: return left < right;
  }
}

static short *compile(const Node *node, short *code) {
  if (node->kind == NUMBER || node->kind == VARIABLE) {
    *code++ = node->kind == NUMBER ? PUSH : FETCH;
    *code++ = node->kind == NUMBER ? node->number : node->name - 'x';
    return code;
  }
  code = compile(node->left, code);
  if (node->kind == BINARY) code = compile(node->right, code);
  *code++ = node->kind == BINARY ? node->symbol : NEG;
  return code;
}

static int run(const short *code, const int *variables) {
  int stack[32], *below = stack, top = 0;
  for (;;) switch (*code++) {
    case PUSH: *below++ = top, top = *code++; break;
    case FETCH: *below++ = top, top = variables[*code++]; break;
    case NEG: top = -top; break;
    case ADD: top = *--below + top; break;
    case SUB: top = *--below - top; break;
    case MUL: top = *--below * top; break;
    case DIV: top = *--below / top; break;
    case REM: top = *--below % top; break;
    case LESS: top = *--below < top; break;
    default: return top;
    }
}

int main(void) {
  static const char *const formulas[] = {
      "x*x + 2*x*y + y*y - (x + y) * (x + y) + z",
      "(x*31 + y) % 97 * -(z - 12) / (1 + (x < y))",
      "((((x + 1) * 3 - y) * 5 + z) * 7 - 100) % 1009",
  };
  int total = 0;
  for (int i = 0; i < 3; i++) {
    Node pool[64];
    short code[128];
    Parser parser = {formulas[i], pool};
    const Node *tree = parse_expression(&parser, 1);
    *compile(tree, code) = STOP;
    for (int n = 0; n < 300; n++) {
      int variables[3] = {n % 17, n % 23, n};
      int value = run(code, variables);
      if (value != evaluate(tree, variables) || (i == 0 && value != n)) return 1;
      total += value;
    }
  }
  printf("total %d\n", total);
  return 0;
}
