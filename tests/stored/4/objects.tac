.format 4
.file 0 "objects.c"
.file 1 "<strtod.c>"
static failures: i32
const string[2]: raw
.words 0: 1702060641, 29806

function add(to, text) {
  float %1, %2, %3, %7, %8, %9, %10
L0:
.line 0 9  // to->mean += (strtod(text, NULL) - to->mean) / ++to->count;
  %1 = strtod(text, 0)
  %2 = [to + 4]:f64
  %3 = %1 fsub %2
  %4 = [to]:i16:bytes
  %5 = %4 + 1
  %6 = %5 extend 16
  [to]:i16:bytes = %5
  %7 = @fromint(%6)
  %8 = %3 fdiv %7
  %9 = [to + 4]:f64
  %10 = %9 fadd %8
  [to + 4]:f64 = %10
.line 0 10  // }
  return
}

function main() int {
  local sample[3]
  local digits[1]
  float %11
L0:
.line 0 13  // struct sample sample = {0};
  sample[0] = 0
  sample[1] = 0
  sample[2] = 0
.line 0 14  // char digits[] = "1.5";
  digits[0] = 3485233
.line 0 15  // for (int i = 0; i < 3; i++, digits[0]++) add(&sample, digits);
  i = 0
  goto L1
L1:
  %1 = &digits[0]:u8
  %2 = &sample[0]:u8
  add(%2, %1)
  i = i + 1
  %3 = digits[0]:i8
  %4 = %3 + 1
  digits[0]:i8 = %4
  %5 = i >= 3
  if %5 goto L2 else L7
L2:
.line 0 16  // failures += remove("absent") != 0 && errno == ENOENT;
  @argument(&string[0]:u8)
  %6 = @remove()
  if %6 goto L3 else L8
L3:
  %7 = @errno()
  %8 = [%7]:bytes
  %9 = %8 == 2
  if %9 goto L4 else L9
L4:
  %10 = 1
  goto L6
L5:
  %10 = 0
  goto L6
L6:
  failures = failures + %10
.line 0 17  // printf("%d %g\n", sample.count, sample.mean);
  %11 = sample[4]:f64
  %12 = sample[0]:i16
  @argument(%12)
  @argument(%11)
  @print("%d %g\n")
.line 0 18  // return failures;
  return failures
L7:
.line 0 15  // for (int i = 0; i < 3; i++, digits[0]++) add(&sample, digits);
  goto L1
L8:
.line 0 16  // failures += remove("absent") != 0 && errno == ENOENT;
  goto L5
L9:
  goto L5
}

function strtod(text, end) float {
  local value[2]
  float %3
L0:
.line 1 10  // int length = __quadc_parsedouble(text, &value);
  %1 = &value[0]:u8
  @argument(text)
  @argument(%1)
  length = @parsedouble()
.line 1 11  // if (end) *end = (char *)text + length;
  if end goto L1 else L3
L1:
  %2 = text + length
  [end]:bytes = %2
  goto L2
L2:
.line 1 12  // return value;
  %3 = value[0]:f64
  return %3
L3:
.line 1 11  // if (end) *end = (char *)text + length;
  goto L2
}
