// The worked example of docs/model.md. With two registers, `s` and `b` cannot both stay.
int s = 3, out[1];

int f(int b) {
    out[0] = s + b;
    return s * b;
}

int main(void) {
    s++;
    return f(0);
}
