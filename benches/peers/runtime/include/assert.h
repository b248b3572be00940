#include <services.h>

#undef assert
#ifdef NDEBUG
#define assert(...) ((void)0)
#else
#define assert(...) ((__VA_ARGS__) ? (void)0 : ({ __tell(__ABORT, 0, 0); __builtin_unreachable(); }))
#endif
#define static_assert _Static_assert
