.format 1
.file 0 "pointers.c"
data numbers[4]: i32
.words 0: 10, 20, 30, 327686
static middle: raw
.words 0: &numbers[2]

function sum(start, n) int {
L0:
.line 0 8  // int total = 0;
  total = 0
.line 0 9  // for (const int *p = start; n--;) total += *p++;
  p = start ror 2
  goto L1
L1:
  %1 = n
  n = n - 1
  if %1 goto L2 else L3
L2:
  %2 = p
  p = p + 1
  %3 = [%2]
  total = total + %3
  goto L1
L3:
.line 0 10  // return total;
  return total
}

function main() int {
  local own[2]
L0:
.line 0 14  // char own[8] = {1, 0, 0, 0, 2};
  own[0] = 1
  own[1] = 2
.line 0 15  // struct pair *pair = (struct pair *)(middle + 1);
  %1 = middle ror 31
  pair = %1 + 2
.line 0 16  // printf("%d %d %d\n", sum(numbers, 3), sum(own, 2), pair->high);
  %2 = [pair + 1]:i16
  %3 = &own[0]:u8
  %4 = sum(%3, 2)
  %5 = sum(&numbers[0]:u8, 3)
  @argument(%5)
  @argument(%4)
  @argument(%2)
  @print("%d %d %d\n")
.line 0 17  // return (char *)middle - (char *)numbers;
  %6 = middle ror 30
  %7 = %6 - &numbers[0]:u8
  return %7
}
