.format 5
.file 0 "jumps.c"
.file 1 "<setjmp.c>"
data back[3]: raw
static depth: i32

function descend(n) {
L0:
.line 0 7  // static void descend(int n) {
  %1 = @stacktop()
  @setstacktop(%1)
  frame = %1 << 2
  %2 = @stacktop()
.line 0 8  // char row[n + 1];
  %3 = n + 1
  @setstacktop(%2)
  %4 = %3 + 3
  %5 = %4 shru 2
  %6 = @stacktop()
  %7 = %6 - %5
  %8 = %7 & -4
  @setstacktop(%8)
  row = %8 << 2
.line 0 9  // row[n] = n;
  %9 = row + n
  [%9]:i8 = n
.line 0 10  // depth++;
  depth = depth + 1
.line 0 11  // if (row[n] == 0) longjmp(back, depth);
  %10 = row + n
  %11 = [%10]:i8
  if %11 goto L1 else L2
L1:
  goto L3
L2:
  longjmp(&back[0]:u8, depth)
  goto L3
L3:
.line 0 12  // descend(n - 1);
  %12 = n - 1
  descend(%12)
.line 0 13  // }
  %13 = frame shru 2
  @setstacktop(%13)
  return
}

function main() int {
L0:
.line 0 15  // int main(void) {
  %1 = @stacktop()
  %2 = %1 - 4
  %3 = %2 - 1
  @setstacktop(%3)
  frame = %2 << 2
  %4 = @stacktop()
.line 0 16  // int levels = depth + 3, fixed[2] = {levels, 5}, kept[levels];
  levels = depth + 3
  [frame]:bytes:volatile = levels
  [frame + 8]:bytes = 5
  [frame + 4]:bytes = levels
  size = levels * 4
  @setstacktop(%4)
  %5 = size + 3
  %6 = %5 shru 2
  %7 = @stacktop()
  %8 = %7 - %6
  %9 = %8 & -4
  %10 = %9 - 1
  @setstacktop(%10)
  kept = %9 << 2
  [frame + 12]:bytes:volatile = kept
  %11 = @stacktop()
.line 0 17  // kept[2] = 7;
  [kept + 8]:bytes = 7
.line 0 18  // if (setjmp(back) == 0) descend(levels);
  @setstacktop(%11)
  %12 = @stacktop()
  [%12]:volatile = frame
  %13 = @setjmp(&back[0]:u8)
  %14 = @stacktop()
  frame = [%14]:volatile
  levels.1 = [frame]:bytes:volatile
  kept.1 = [frame + 12]:bytes:volatile
  if %13 goto L1 else L2
L1:
  goto L3
L2:
  descend(levels.1)
  goto L3
L3:
.line 0 19  // printf("%d %d\n", depth, kept[2] + fixed[depth & 1]);
  %15 = [kept.1 + 8]:bytes
  %16 = depth & 1
  %17 = frame shru 2
  %18 = %17 + 1
  %19 = %18 + %16
  %20 = [%19]
  %21 = %15 + %20
  @argument(depth)
  @argument(%21)
  @print("%d %d\n")
.line 0 20  // return levels;
  %22 = frame shru 2
  %23 = %22 + 4
  @setstacktop(%23)
  return levels.1
}

function longjmp(to, value) {
L0:
.line 1 9  // if (!to->__resume) __assertion_failed("setjmp has filled longjmp's buffer");
  %1 = [to]:bytes
  if %1 goto L2 else L1
L1:
  @abort("assertion failed: setjmp has filled longjmp\'s buffer")
L2:
.line 1 10  // __quadc_long_jump(to, value ? value : 1);
  if value goto L3 else L4
L3:
  %2 = value
  goto L5
L4:
  %2 = 1
  goto L5
L5:
  @longjmp(to, %2)
}
