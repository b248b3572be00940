.format 5
.file 0 "jumps.c"
.file 1 "<setjmp.c>"
data back[3]: raw
static depth: i32

function descend(n) {
L0:
.line 0 7  // static void descend(int n) {
  %1 = @stacktop()
.line 0 8  // char row[n + 1];
  %2 = n + 1
  size = %2 * 1
  @setstacktop(%1)
  row = @allocate(size)
  %3 = @stacktop()
.line 0 9  // row[n] = n;
  %4 = n extend 8
  %5 = row + n
  [%5]:i8 = %4
.line 0 10  // depth++;
  depth = depth + 1
.line 0 11  // if (row[n] == 0) longjmp(back, depth);
  %6 = row + n
  %7 = [%6]:i8
  if %7 goto L2 else L1
L1:
  longjmp(&back[0]:u8, depth)
  goto L2
L2:
.line 0 12  // descend(n - 1);
  %8 = n - 1
  descend(%8)
.line 0 13  // }
  return
}

function main() int {
  local fixed[2]
L0:
.line 0 15  // int main(void) {
  %1 = @stacktop()
.line 0 16  // int levels = depth + 3, fixed[2] = {levels, 5}, kept[levels];
  levels = depth + 3
  fixed[1] = 5
  fixed[0] = levels
  size = levels * 4
  @setstacktop(%1)
  kept = @allocate(size)
  %2 = @stacktop()
.line 0 17  // kept[2] = 7;
  [kept + 8]:bytes = 7
.line 0 18  // if (setjmp(back) == 0) descend(levels);
  @setstacktop(%2)
  %3 = @setjmp(&back[0]:u8)
  if %3 goto L2 else L1
L1:
  descend(levels)
  goto L2
L2:
.line 0 19  // printf("%d %d\n", depth, kept[2] + fixed[depth & 1]);
  %4 = [kept + 8]:bytes
  %5 = depth & 1
  %6 = &fixed[%5]
  %7 = [%6]
  %8 = %4 + %7
  @argument(depth)
  @argument(%8)
  @print("%d %d\n")
.line 0 20  // return levels;
  return levels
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
