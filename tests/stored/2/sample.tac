.format 2
.file 0 "sample.c"
data numbers[4]: i32 align 256
.words 0: 10, -20, 30, 327686
static middle: raw
.words 0: &numbers[8]:u8

function pick(pairs, halves, words, i) int {
L0:
.line 0 8  // halves[i] = -3;
  %1 = halves add2 i
  [%1]:i16:bytes = -3
.line 0 9  // words[i + 1] += pairs[i].low + pairs[i].high;
  %2 = pairs add8 i
  %3 = [%2]:i16:bytes
  %4 = pairs add8 i
  %5 = [%4 + 2]:u16:bytes
  %6 = %3 + %5
  %7 = i + 1
  %8 = words add4 %7
  %9 = [%8]:bytes
  %10 = %9 + %6
  [%8]:bytes = %10
.line 0 10  // return *middle + halves[i] + pairs[i].whole;
  %11 = [middle]:bytes:volatile
  %12 = halves add2 i
  %13 = [%12]:i16:bytes
  %14 = %11 + %13
  %15 = pairs add8 i
  %16 = [%15 + 4]:bytes
  %17 = %14 + %16
  return %17
}

function main() int {
  local own[7]
L0:
.line 0 14  // _Alignas(16) int own[4] = {1, 2, 3, 4};
  %1 = &own[12]:u8
  %2 = %1 & -16
  [%2]:bytes = 1
  [%2 + 4]:bytes = 2
  [%2 + 8]:bytes = 3
  [%2 + 12]:bytes = 4
.line 0 15  // int picked = pick((struct pair *)numbers, (short *)own, own, 1);
  %3 = &own[12]:u8
  %4 = %3 & -16
  %5 = &own[12]:u8
  %6 = %5 & -16
  picked = pick(&numbers[0]:u8, %6, %4, 1)
.line 0 16  // printf("%d %d %d\n", picked, own[2], *(int *)((char *)numbers + 1));
  %7 = numbers[1]:bytes
  %8 = &own[12]:u8
  %9 = %8 & -16
  %10 = [%9 + 8]:bytes
  @argument(picked)
  @argument(%10)
  @argument(%7)
  @print("%d %d %d\n")
.line 0 17  // return (unsigned)numbers % 256 + (unsigned)own % 16;
  %11 = &numbers[0]:u8 remu 256
  %12 = &own[12]:u8
  %13 = %12 & -16
  %14 = %13 remu 16
  %15 = %11 + %14
  return %15
}
