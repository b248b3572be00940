/* A state machine that unpacks framed, byte-stuffed and checksummed packets from a stream. */
#include <stdio.h>

enum { FLAG = 0x7e, ESCAPE = 0x7d, PACKETS = 300 };
enum { HUNTING, LENGTH, PAYLOAD, CHECKSUM };

static int stream[PACKETS * 70], stream_length;
static int accepted, rejected, payload_sum;

static void send(int byte) {
  if (byte == FLAG || byte == ESCAPE) {
    stream[stream_length++] = ESCAPE;
    byte ^= 0x20;
  }
  stream[stream_length++] = byte;
}

static void receive(const int bytes[], int count) {
  int state = HUNTING, is_escaped = 0, remaining = 0, low = 0, high = 0, sum = 0;
  for (int i = 0; i < count; i++) {
    int byte = bytes[i];
    if (byte == FLAG) {
      state = LENGTH;
      low = high = sum = is_escaped = 0;
      continue;
    }
    if (byte == ESCAPE) {
      is_escaped = 1;
      continue;
    }
    if (is_escaped) byte ^= 0x20;
    is_escaped = 0;
    switch (state) {
    case LENGTH:
      remaining = byte;
      state = remaining ? PAYLOAD : CHECKSUM;
      break;
    case PAYLOAD:
      sum += byte;
      low = (low + byte) % 255;
      high = (high + low) % 255;
      if (--remaining == 0) state = CHECKSUM;
      break;
    case CHECKSUM:
      if (byte == (low ^ high)) {
        accepted++;
        payload_sum += sum;
      } else {
        rejected++;
      }
      state = HUNTING;
    }
  }
}

int main(void) {
  int expected_sum = 0, x = 1;
  for (int packet = 0; packet < PACKETS; packet++) {
    int length = packet * 7 % 31, is_corrupt = packet % 10 == 0, low = 0, high = 0;
    stream[stream_length++] = FLAG;
    send(length);
    for (int i = 0; i < length; i++) {
      x = (x * 75 + 74) % 65537;
      send(x & 255);
      low = (low + (x & 255)) % 255;
      high = (high + low) % 255;
      if (!is_corrupt) expected_sum += x & 255;
    }
    send(low ^ high ^ is_corrupt);
  }
  receive(stream, stream_length);
  printf("%d accepted, %d rejected\n", accepted, rejected);
  return rejected != PACKETS / 10 || accepted + rejected != PACKETS || payload_sum != expected_sum;
}
