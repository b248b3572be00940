int data[100];

int weigh(int i) { return data[i] * i; }

int main(void) {
  int low = 0, high = 0;
  for (int i = 0; i < 50; i++) {
    low += weigh(i);
    high += weigh(i + 50);
  }
  return high - low;
}
