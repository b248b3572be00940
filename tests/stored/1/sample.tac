.format 1
.file 0 "sample.c"
static narrow: u8
.words 0: 200
static total: i32
const steps[2]: i16
.words 0: -131071, 32768003
static greeting: raw
.words 0: &string[0]:u8
data port: i32
const string[4]: raw
.words 0: 1823064936, 571043692, 577530977

function mix(a, b, c, d) int {
L0:
.line 0 10  // static int mix(int a, int b, int c, int d) { return a / b + (c ^ d) + port; }
  %1 = a / b
  %2 = c ^ d
  %3 = %1 + %2
  %4 = port[0]:volatile
  %5 = %3 + %4
  return %5
}

function forward(a, b) int {
L0:
.line 0 11  // static int forward(int a, int b) { return mix(b, a, total, narrow); }
  tailcall mix(b, a, total, narrow)
}

function main() int {
  local letters[2]
L0:
.line 0 14  // char letters[8] = "abc";
  letters[0] = 6513249
  letters[1] = 0
.line 0 15  // for (int i = 0; i < 4; i++) {
  i = 0
  goto L1
L1:
.line 0 16  // total += forward(steps[i], 1000);
  %1 = steps[i]:i16
  %2 = forward(%1, 1000)
  total = total + %2
.line 0 17  // letters[i] += narrow++ & 1;
  %3 = narrow
  %4 = narrow + 1
  narrow = %4 & 255
  %5 = %3 & 1
  %6 = &letters[i]:u8
  %7 = [%6]:i8
  %8 = %7 + %5
  [%6]:i8 = %8
.line 0 15  // for (int i = 0; i < 4; i++) {
  i = i + 1
  %9 = i >= 4
  if %9 goto L2 else L7
L2:
.line 0 19  // if (total == 0) abort();
  if total goto L4 else L3
L3:
  @abort("abort was called")
L4:
.line 0 20  // printf("%s %s %5d\n", greeting, letters, total);
  %10 = &letters[0]:u8
  @argument(greeting)
  @argument(%10)
  @argument(total)
  @print("%s %s %5d\n")
.line 0 21  // if (getchar() < 0) exit(putchar('.'));
  %11 = @getchar()
  %12 = %11 < 0
  if %12 goto L5 else L6
L5:
  @putchar(46)
  @exit(46)
L6:
.line 0 22  // }
  return 0
L7:
.line 0 15  // for (int i = 0; i < 4; i++) {
  goto L1
}
