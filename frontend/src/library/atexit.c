enum { MOST_HANDLERS = 64 };

static void (*handlers[MOST_HANDLERS])(void);
static int handler_count;

int atexit(void (*handler)(void)) {
  if (handler_count == MOST_HANDLERS) return -1;
  handlers[handler_count++] = handler;
  return 0;
}

/* The compiler calls this from `exit`, and where `main` returns. */
void __quadc_run_exit_handlers(void) {
  while (handler_count) handlers[--handler_count]();
}
