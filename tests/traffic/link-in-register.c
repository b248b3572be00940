/* Under `auto`, the link of `middle` waits in a spare register. */
int a[4];
int leaf(int x) { return a[x & 3] + 1; }
int middle(int x) { return leaf(x) * 3; }
int main(void) { int s = 0; for (int i = 0; i < 1000; i++) s += middle(i); return s & 1; }
