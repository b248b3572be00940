/* The machine rounds to the nearest and has no flags, so these are only the program's own. */

#include <fenv.h>

static fexcept_t raised_flags;

int fegetround(void) { return FE_TONEAREST; }
int fesetround(int direction) { return direction != FE_TONEAREST; }
int fetestexcept(int flags) { return raised_flags & flags; }

int feclearexcept(int flags) {
  raised_flags &= ~flags;
  return 0;
}

int feraiseexcept(int flags) {
  raised_flags |= flags & FE_ALL_EXCEPT;
  return 0;
}

int fegetexceptflag(fexcept_t *saved, int flags) {
  *saved = fetestexcept(flags);
  return 0;
}

int fesetexceptflag(const fexcept_t *saved, int flags) {
  feclearexcept(flags);
  return feraiseexcept(*saved & flags);
}

int fegetenv(fenv_t *saved) { return fegetexceptflag(&saved->__flags, FE_ALL_EXCEPT); }

int fesetenv(const fenv_t *saved) {
  raised_flags = saved == FE_DFL_ENV ? 0 : saved->__flags;
  return 0;
}

int feholdexcept(fenv_t *saved) {
  fegetenv(saved);
  return feclearexcept(FE_ALL_EXCEPT);
}

int feupdateenv(const fenv_t *saved) { return saved == FE_DFL_ENV ? 0 : feraiseexcept(saved->__flags); }
