static int x;
static int y;
static int z;
static int res;

int f() {
  int xy;
  int yz;
  int xz;
  int res1;
  xy = x * y;
  yz = y * z;
  res1 = xy + yz;
  xz = x * z;
  res = res1 + xz;
}
