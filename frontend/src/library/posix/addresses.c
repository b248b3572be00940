/* Internet addresses as text. */

#include <arpa/inet.h>
#include <bits/library.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* An address of version 6 is eight groups of two bytes. */
enum { GROUPS = 8 };

/* The old notation: up to four numbers as in C, of which the last fills the remaining bytes. */
int inet_aton(const char *text, struct in_addr *address) {
  unsigned bits = 0;
  for (int shift = 24; shift >= 0 && isdigit(*text); shift -= 8) {
    char *end;
    unsigned long long number = strtoull(text, &end, 0);
    if (*end != '.') {
      if (number >> (shift + 8) || (*end && !isspace(*end))) return 0;
      if (address) address->s_addr = htonl(bits | number);
      return 1;
    }
    if (number > 255) return 0;
    bits |= number << shift;
    text = end + 1;
  }
  return 0;
}

in_addr_t inet_addr(const char *text) {
  struct in_addr address;
  return inet_aton(text, &address) ? address.s_addr : INADDR_NONE;
}

static int print_version_4(char *to, const unsigned char *bytes) {
  return sprintf(to, "%d.%d.%d.%d", bytes[0], bytes[1], bytes[2], bytes[3]);
}

char *inet_ntoa(struct in_addr address) {
  static char text[INET_ADDRSTRLEN];
  print_version_4(text, (unsigned char *)&address);
  return text;
}

/* The strict notation is the one that is printed, so only a text that comes back the same will do. */
static int read_version_4(const char *text, unsigned char *to) {
  struct in_addr address;
  char printed[INET_ADDRSTRLEN];
  if (!inet_aton(text, &address)) return 0;
  print_version_4(printed, (unsigned char *)&address);
  if (strcmp(printed, text) != 0) return 0;
  memcpy(to, &address, sizeof address);
  return 1;
}

static int read_version_6(const char *text, unsigned char *to) {
  unsigned char bytes[2 * GROUPS];
  /* `gap` is the number of bytes before a `::`, which stands for zeros. */
  int count = 0, gap = -1;
  if (text[0] == ':' && text[1] == ':') gap = 0, text += 2;
  while (*text) {
    size_t digits = strspn(text, "0123456789abcdefABCDEF");
    if (text[digits] == '.') {
      if (count + 4 > sizeof bytes || !read_version_4(text, bytes + count)) return 0;
      count += 4;
      break;
    }
    if (digits < 1 || digits > 4 || count == sizeof bytes) return 0;
    unsigned group = strtoul(text, NULL, 16);
    bytes[count++] = group >> 8;
    bytes[count++] = group;
    text += digits;
    if (text[0] == ':' && text[1] == ':' && gap < 0) gap = count, text += 2;
    else if (text[0] == ':' && text[1]) text++;
    else if (*text) return 0;
  }

  if ((gap < 0) != (count == sizeof bytes)) return 0;
  if (gap < 0) gap = count;
  memset(to, 0, sizeof bytes);
  memcpy(to, bytes, gap);
  memcpy(to + sizeof bytes - (count - gap), bytes + gap, count - gap);
  return 1;
}

int inet_pton(int family, const char *text, void *to) {
  if (family == AF_INET) return read_version_4(text, to);
  return family == AF_INET6 ? read_version_6(text, to) : FAIL(EAFNOSUPPORT);
}

#define GROUP(bytes, index) ((bytes)[2 * (index)] << 8 | (bytes)[2 * (index) + 1])

static void print_version_6(char *to, const unsigned char *bytes) {
  /* The first of the longest runs of zeros becomes `::`, if it has at least two groups. */
  int gap = -1, gap_length = 1;
  for (int i = 0, run = 0; i < GROUPS; i++) {
    run = GROUP(bytes, i) ? 0 : run + 1;
    if (run > gap_length) gap = i + 1 - run, gap_length = run;
  }

  int holds_version_4 = gap == 0 && (gap_length == 6 || (gap_length == 5 && GROUP(bytes, 5) == 0xffff));
  const char *separator = "";
  for (int i = 0; i < GROUPS; i++) {
    if (i == gap) {
      to += sprintf(to, "::");
      i += gap_length - 1;
      separator = "";
    } else if (i == 6 && holds_version_4) {
      print_version_4(stpcpy(to, separator), bytes + 12);
      return;
    } else {
      to += sprintf(to, "%s%x", separator, GROUP(bytes, i));
      separator = ":";
    }
  }
}

const char *inet_ntop(int family, const void *address, char *to, socklen_t room) {
  char text[INET6_ADDRSTRLEN];
  if (family == AF_INET) print_version_4(text, address);
  else if (family == AF_INET6) print_version_6(text, address);
  else return FAIL_WITH_NULL(EAFNOSUPPORT);
  return strlen(text) < room ? strcpy(to, text) : FAIL_WITH_NULL(ENOSPC);
}
