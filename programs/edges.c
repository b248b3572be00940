/* Blurs an image, finds its edges with the Sobel operator, and picks a threshold from the
   histogram. The edges must lie on the outline of the disc that was drawn. */
#include <stdint.h>
#include <stdio.h>

enum { WIDTH = 80, HEIGHT = 60, RADIUS = 20 };

typedef struct {
  uint8_t red, green, blue;
} Colour;

typedef struct {
  int width, height;
  uint8_t *pixels;
} Image;

static Colour photo[HEIGHT][WIDTH];
static uint8_t planes[3][WIDTH * HEIGHT];
static const int8_t gaussian[3][3] = {{1, 2, 1}, {2, 4, 2}, {1, 2, 1}};

static int squared_distance(int x, int y) {
  return (x - WIDTH / 2) * (x - WIDTH / 2) + (y - HEIGHT / 2) * (y - HEIGHT / 2);
}

static void draw(void) {
  for (int y = 0; y < HEIGHT; y++)
    for (int x = 0; x < WIDTH; x++) {
      int noise = (x * 73 + y * 151) % 17;
      if (squared_distance(x, y) < RADIUS * RADIUS) photo[y][x] = (Colour){230, 200 + noise, 90};
      else photo[y][x] = (Colour){20 + noise, 40, 70 + y};
    }
}

static void to_grey(Image *out, const Colour *in) {
  for (int i = 0; i < out->width * out->height; i++, in++)
    out->pixels[i] = (77 * in->red + 150 * in->green + 29 * in->blue) >> 8;
}

static void convolve(Image *out, const Image *in, const int8_t kernel[3][3], int shift) {
  int width = in->width, height = in->height;
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++) {
      int sum = 0;
      for (int dy = -1; dy <= 1; dy++) {
        int row = y + dy < 0 || y + dy == height ? y : y + dy;
        for (int dx = -1; dx <= 1; dx++) {
          int column = x + dx < 0 || x + dx == width ? x : x + dx;
          sum += kernel[dy + 1][dx + 1] * in->pixels[row * width + column];
        }
      }
      out->pixels[y * width + x] = sum >> shift;
    }
}

static void sobel(Image *out, const Image *in, uint16_t histogram[256]) {
  int width = in->width;
  for (int y = 1; y < in->height - 1; y++) {
    const uint8_t *above = in->pixels + (y - 1) * width, *level = above + width, *below = level + width;
    uint8_t *result = out->pixels + y * width;
    for (int x = 1; x < width - 1; x++) {
      int falling = below[x + 1] - above[x - 1], rising = above[x + 1] - below[x - 1];
      int across = falling + rising + 2 * (level[x + 1] - level[x - 1]);
      int down = falling - rising + 2 * (below[x] - above[x]);
      int strength = ((across < 0 ? -across : across) + (down < 0 ? -down : down)) / 4;
      histogram[result[x] = strength > 255 ? 255 : strength]++;
    }
  }
}

int main(void) {
  Image grey = {WIDTH, HEIGHT, planes[0]}, blurred = {WIDTH, HEIGHT, planes[1]}, edges = {WIDTH, HEIGHT, planes[2]};
  uint16_t histogram[256] = {0};
  draw();
  to_grey(&grey, photo[0]);
  convolve(&blurred, &grey, gaussian, 4);
  sobel(&edges, &blurred, histogram);

  int threshold = 255, strong = 0;
  while ((strong += histogram[threshold]) < 6 * RADIUS) threshold--;
  for (int i = 0; i < WIDTH * HEIGHT; i++) {
    int off_outline = squared_distance(i % WIDTH, i / WIDTH) - RADIUS * RADIUS;
    if (edges.pixels[i] >= threshold && (off_outline < -4 * RADIUS || off_outline > 4 * RADIUS)) return 1;
  }
  printf("%d pixels at %d or more\n", strong, threshold);
  return 0;
}
