/* Random reads, writes and seeks in every mode, with the stream's state after each. */
#include "cases.h"

#define NAME "streams.tmp"

enum direction { NEITHER, READING, WRITING };

static FILE *stream;
static enum direction direction;
static int has_pushed_back;

/* C asks for a seek between reading and writing. */
static void turn_to(enum direction wanted) {
  if (direction != NEITHER && direction != wanted) fseek(stream, 0, SEEK_CUR);
  direction = wanted;
}

static int read_something(char *bytes) {
  turn_to(READING);
  int count = below(7), size = below(3);
  switch (below(4)) {
    case 0: return fgetc(stream);
    case 1: return fgets(bytes, 1 + count, stream) != NULL;
    case 2: return fread(bytes, size, count, stream);
  }
  /* Only one byte is sure to go back, and only after one has been read. */
  int byte = fgetc(stream);
  if (byte == EOF) return ungetc(EOF, stream);
  has_pushed_back = 1;
  return ungetc(count < 4 ? byte : 0x1e9, stream);
}

static int write_something(void) {
  turn_to(WRITING);
  char text[20] = "";
  append_random(text, 12, "abc\n");
  int count = below(5), size = below(3);
  switch (below(4)) {
    case 0: return fputc(0x100 + *text, stream);
    case 1: return fputs(text + 7 + count, stream) >= 0;
    case 2: return fwrite(text, size, count, stream);
    default: return fprintf(stream, "%d", count);
  }
}

static int move(void) {
  int offset = below(30) - 8, result = 0;
  if (below(6)) result = fseek(stream, offset, below(3));
  else rewind(stream);
  if (result != 0 && !has_pushed_back) return result;
  /* C does not say whether a seek that fails drops what was pushed back. */
  if (result != 0) rewind(stream);
  direction = NEITHER;
  has_pushed_back = 0;
  return result;
}

static void record_contents(void) {
  char contents[400] = "";
  stream = fopen(NAME, "rb");
  int length = fread(contents, 1, sizeof contents, stream);
  for (int i = 0; i < length; i++) contents[i] = contents[i] ? contents[i] : '_';
  record("%d bytes: %s", length, contents);
  fclose(stream);
}

static void random_steps(void) {
  static const char *const modes[] = {"r", "w", "a", "r+", "w+", "a+", "rb+", "a+b"};
  REPEAT(150) {
    char contents[30] = "";
    append_random(contents, below(25), "xyz\n\xff");
    stream = fopen(NAME, "w");
    fputs(contents, stream);
    fclose(stream);

    const char *mode = PICK(modes);
    stream = fopen(NAME, mode);
    direction = NEITHER;
    for (int step = 0; step < 20; step++) {
      char bytes[20] = "###################";
      int action = below(10), result = 0;
      if (action < 4) result = read_something(bytes);
      else if (action < 7) result = write_something();
      else if (action < 9) result = move();
      else clearerr(stream);
      record("%s %d: %d <%s> at %ld, end %d, error %d", mode, action, result, bytes, ftell(stream),
             feof(stream) != 0, ferror(stream) != 0);
    }
    fclose(stream);
    record_contents();
  }
  sum_up("random steps");
}

static void the_end_stays_until_it_is_cleared(void) {
  FILE *writer = fopen(NAME, "w"), *reader = fopen(NAME, "r");
  SHOW(fgetc(reader));
  fputs("ab", writer);
  fflush(writer);
  SHOW(fgetc(reader));
  clearerr(reader);
  SHOW(fgetc(reader));

  fpos_t position;
  SHOW(fgetpos(reader, &position));
  SHOW(fgetc(reader));
  SHOW(fsetpos(reader, &position));
  SHOW(fgetc(reader));
  fclose(reader);
  fclose(writer);
}

static void reopening(void) {
  FILE *first = fopen(NAME, "r"), *second = fopen(NAME, "r");
  int descriptor = fileno(second);
  fclose(first);
  SHOW(freopen(NAME, "a", second) == second && fileno(second) == descriptor);
  fputs("c", second);
  SHOW(freopen(NULL, "r", second) == second);
  char line[9];
  puts(fgets(line, sizeof line, second));
  TRY(freopen("absent.tmp", "r", second), NULL);

  SHOW(freopen(NAME, "r", stdin) == stdin);
  SHOW(getchar());
  SHOW(scanf("%s", line));
  puts(line);
}

static void failures(void) {
  char long_name[300] = "";
  memset(long_name, 'n', sizeof long_name - 1);
  TRY(fopen("absent.tmp", "r+"), NULL);
  TRY(fopen("", "w"), NULL);
  TRY(fopen(".", "w"), NULL);
  TRY(fopen(long_name, "w"), NULL);
  TRY(fopen(NAME, "q"), NULL);
  TRY(fopen(NAME, "w+x"), NULL);
  TRY(rename(NAME, ""), -1);
  TRY(rename(NAME, NAME), -1);

  /* Two names that differ in a byte that is not UTF-8 are two files. */
  fclose(fopen("\xfe.tmp", "wx"));
  TRY(remove("\xff.tmp"), -1);
  TRY(remove("\xfe.tmp"), -1);

  FILE *reader = fopen(NAME, "r"), *writer = fopen(NAME, "a");
  int number;
  TRY(fputc('a', reader), EOF);
  TRY(fprintf(reader, "%d", 1), -1);
  TRY(fwrite("a", 1, 1, reader), 0);
  TRY(fgetc(writer), EOF);
  TRY(fscanf(writer, "%d", &number), EOF);
  TRY(fseek(reader, -1, SEEK_SET), -1);
  TRY(fseek(reader, 0, 7), -1);
  SHOW(setvbuf(writer, NULL, 9, 0) != 0);
}

int main(void) {
  random_steps();
  the_end_stays_until_it_is_cleared();
  reopening();
  failures();
  return remove(NAME);
}
