// `sum` is live across one call, after a loop that uses it a thousand times.
int a[1000];

void show(void) { a[0] = 1; }

int main(void) {
    int sum = 0;
    for (int i = 0; i < 1000; i++) sum += a[i];
    show();
    return sum;
}
