#undef assert
#ifdef NDEBUG
#define assert(...) ((void)0)
#else
void __assertion_failed(const char *test);
#define assert(...) ((__VA_ARGS__) ? (void)0 : __assertion_failed(#__VA_ARGS__))
#endif
#define static_assert _Static_assert
