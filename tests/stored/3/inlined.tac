.format 3
.file 0 "inlined.c"
data samples[6]: i32
.words 0: 3, 1, 4, 1, 5, 9
data count: i32
.words 0: 6
static total: i32

function main() int {
L0:
.line 0 15  // for (int i = 0, n = count; i + 1 < n; i++) total += rise(i);
  n = count[0]:volatile
  %1 = n > 1
  if %1 goto L1 else L5
L1:
  i = 0
  goto L2
L2:
.line 0 7 in add  // static void add(int *to, int amount) { *to += amount; }
  %2 = samples[i]
  %3 = %2 + i
  samples[i] = %3
.line 0 11 in rise  // return samples[i + 1] - samples[i];
  %4 = samples[i + 1]
  %5 = %4 - %3
.line 0 15  // for (int i = 0, n = count; i + 1 < n; i++) total += rise(i);
  total = total + %5
  i = i + 1
  %6 = i + 1
  %7 = %6 >= n
  if %7 goto L3 else L6
L3:
  goto L4
L4:
.line 0 16  // printf("%d %d\n", total, samples[4]);
  %8 = samples[4]
  @argument(total)
  @argument(%8)
  @print("%d %d\n")
.line 0 17  // return 0;
  return 0
L5:
.line 0 15  // for (int i = 0, n = count; i + 1 < n; i++) total += rise(i);
  goto L4
L6:
  goto L2
}
