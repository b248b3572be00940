/* Five bodies under gravity, by the leapfrog method. Energy and momentum must be conserved. */
#include <math.h>
#include <stdio.h>

enum { BODIES = 5, STEPS = 200 };

struct body {
  double x, y, z, vx, vy, vz, mass;
};

static struct body bodies[BODIES];

/* A sun, and planets on tilted circles. */
static void place(void) {
  bodies[0].mass = 1;
  for (int i = 1; i < BODIES; i++) {
    double radius = 0.5 + 0.7 * i, angle = 2.4 * i, speed = sqrt(1 / radius);
    bodies[i] = (struct body){radius * cos(angle), radius * sin(angle), 0.01 * i,
                              -speed * sin(angle), speed * cos(angle), 0, 0.001 / i};
  }
}

static void kick(double time) {
  for (struct body *a = bodies; a < bodies + BODIES; a++) {
    double x = a->x, y = a->y, z = a->z, mass = a->mass, ax = 0, ay = 0, az = 0;
    for (struct body *b = a + 1; b < bodies + BODIES; b++) {
      double dx = b->x - x, dy = b->y - y, dz = b->z - z;
      double squared = dx * dx + dy * dy + dz * dz, pull = time / (squared * sqrt(squared));
      double on_a = pull * b->mass, on_b = pull * mass;
      ax += dx * on_a, ay += dy * on_a, az += dz * on_a;
      b->vx -= dx * on_b, b->vy -= dy * on_b, b->vz -= dz * on_b;
    }
    a->vx += ax, a->vy += ay, a->vz += az;
  }
}

static void drift(double time) {
  for (struct body *a = bodies; a < bodies + BODIES; a++)
    a->x += time * a->vx, a->y += time * a->vy, a->z += time * a->vz;
}

static double energy(double *momentum) {
  double total = 0;
  *momentum = 0;
  for (struct body *a = bodies; a < bodies + BODIES; a++) {
    *momentum += a->mass * a->vx;
    total += a->mass * (a->vx * a->vx + a->vy * a->vy + a->vz * a->vz) / 2;
    for (struct body *b = a + 1; b < bodies + BODIES; b++)
      total -= a->mass * b->mass / hypot(hypot(b->x - a->x, b->y - a->y), b->z - a->z);
  }
  return total;
}

int main(void) {
  double step = 0.01, momentum_before, momentum_after;
  place();
  double before = energy(&momentum_before);
  for (int i = 0; i < STEPS; i++) {
    drift(step / 2);
    kick(step);
    drift(step / 2);
  }
  double after = energy(&momentum_after);
  printf("energy %.9f, then %.9f; the first planet is at %.5f, %.5f\n", before, after, bodies[1].x, bodies[1].y);
  return fabs(after - before) > 1e-8 || fabs(momentum_after - momentum_before) > 1e-12;
}
