/* The "C" locale. Each is a comparison or two, since a table would cost a load. */

#define WITHIN(c, low, high) ((unsigned)(c) - (low) <= (high) - (low))
#define IS_DIGIT(c) WITHIN(c, '0', '9')
#define IS_LETTER(c) WITHIN((c) | 32, 'a', 'z')

int isalnum(int c) { return IS_LETTER(c) || IS_DIGIT(c); }
int isalpha(int c) { return IS_LETTER(c); }
int isascii(int c) { return WITHIN(c, 0, 127); }
int isblank(int c) { return c == ' ' || c == '\t'; }
int iscntrl(int c) { return WITHIN(c, 0, 31) || c == 127; }
int isdigit(int c) { return IS_DIGIT(c); }
int isgraph(int c) { return WITHIN(c, '!', '~'); }
int islower(int c) { return WITHIN(c, 'a', 'z'); }
int isprint(int c) { return WITHIN(c, ' ', '~'); }
int ispunct(int c) { return WITHIN(c, '!', '~') && !IS_LETTER(c) && !IS_DIGIT(c); }
int isspace(int c) { return c == ' ' || WITHIN(c, '\t', '\r'); }
int isupper(int c) { return WITHIN(c, 'A', 'Z'); }
int isxdigit(int c) { return IS_DIGIT(c) || WITHIN(c | 32, 'a', 'f'); }
int tolower(int c) { return WITHIN(c, 'A', 'Z') ? c + 32 : c; }
int toupper(int c) { return WITHIN(c, 'a', 'z') ? c - 32 : c; }

int toascii(int c) { return c & 127; }
