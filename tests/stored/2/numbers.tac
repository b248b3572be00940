.format 2
.file 0 "numbers.c"
static scale: f64
.words 0: -1698910392, 1048238066
data samples[2]: f32
.words 0: 1036831949, -1073741824
static total$lo: u32
.words 0: -5
static total$hi: i32
.words 0: -1
static step: raw
.words 0: &square[0]:u8
const string[4]: raw
.words 0: 622883621, 543452268, 1715023397, 10
code square = square

function square(n$lo, n$hi) int {
L0:
.line 0 8  // static long long square(long long n) { return n * n; }
  %1 = n$lo mulhighu n$lo
  %2 = n$hi * n$lo
  %3 = %1 + %2
  %4 = n$lo * n$hi
  %5 = %3 + %4
  %6 = n$lo * n$lo
  @returnhigh(%5)
  return %6
}

function mix(a, b, c) float {
  float a, b, c, %1, %2, %3, %4, %5
L0:
.line 0 11  // static double mix(double a, float b, double c) { return sqrt(a) * b - pow(c, 2) / -INFINITY; }
  %1 = @sqrt(a)
  %2 = %1 fmul b
  %3 = c pow 2.0
  %4 = %3 fdiv 0dfff0000000000000
  %5 = %2 fsub %4
  return %5
}

function main() int {
  float %20, %21, %23, %25, %26, %30
L0:
.line 0 13  // int main(int argc, char **argv) {
  %1 = @argc()
  %2 = @argv()
.line 0 14  // for (int i = 0; i < 2; i++) {
  i = 0
  goto L1
L1:
.line 0 15  // total += step(100000ll * argc + i);
  %3 = %1 >> 31
  %4 = %1 mulhighu 100000
  %5 = %3 * 100000
  %6 = %4 + %5
  %7 = %1 * 100000
  %8 = i >> 31
  %9 = %7 + i
  %10 = %9 ltu i
  %11 = %6 + %10
  %12 = %11 + %8
  %13 = (*step)(%9, %12)
  %14 = @high()
  %15 = total$lo + %13
  %16 = %15 ltu %13
  %17 = total$hi + %16
  %18 = %17 + %14
  total$lo = %15
  total$hi = %18
.line 0 16  // samples[i] *= 3;
  %19 = i * 4
  %20 = samples[%19]:f32
  %21 = %20 smul 3.0
  samples[%19]:f32 = %21
.line 0 17  // scale += mix(i + 2, samples[i], scale);
  %22 = i * 4
  %23 = samples[%22]:f32
  %24 = i + 2
  %25 = @fromint(%24)
  %26 = mix(%25, %23, scale)
  scale = scale fadd %26
.line 0 14  // for (int i = 0; i < 2; i++) {
  i = i + 1
  %27 = i >= 2
  if %27 goto L2 else L5
L2:
.line 0 19  // fprintf(stdout, "%s %lld %.9f\n", argv[0], total, scale);
  %28 = [%2]:bytes
  @argument(2)
  @argument(&string[0]:u8)
  @argument(%28)
  @argument(total$lo)
  @argument(total$hi)
  @argument(scale)
  @fprintf()
.line 0 20  // return scale < 0 ? (int)-scale : 0;
  %29 = scale flt 0.0
  if %29 goto L3 else L4
L3:
  %30 = @neg(scale)
  %31 = @toint(%30)
  return %31
L4:
  return 0
L5:
.line 0 14  // for (int i = 0; i < 2; i++) {
  goto L1
}
