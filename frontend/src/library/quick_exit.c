#include <stdlib.h>

enum { MOST_HANDLERS = 32 };

static void (*quick_handlers[MOST_HANDLERS])(void);
static int quick_handler_count;

int at_quick_exit(void (*handler)(void)) {
  if (quick_handler_count == MOST_HANDLERS) return -1;
  quick_handlers[quick_handler_count++] = handler;
  return 0;
}

void quick_exit(int status) {
  while (quick_handler_count) quick_handlers[--quick_handler_count]();
  _Exit(status);
}
