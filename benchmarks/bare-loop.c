// The yardstick for LongLines: the same per-cell arithmetic in tiles, with no ends, probes or set-up.
// cc -O3 -march=native benchmarks/bare-loop.c -o artifacts/bare-loop && artifacts/bare-loop CELLS
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { TILE = 512, STEPS = 64, LEAN = 8, MARGIN = STEPS * LEAN + TILE };

typedef struct { double *value, *keep, *gain; } Field;

static double *array(long cells) {
  static int made;
  long size = cells + 2 * MARGIN;
  // Each starts at another place in its page, so that they do not share cache sets.
  double *start = (double *)aligned_alloc(4096, (size / 512 + 3) * 4096) + 80 * made++;
  for (long k = 0; k < size; k++) start[k] = 1 - 1e-9 * (k % 5);
  return start + MARGIN;
}

static void advance(double *restrict value, const double *keep, const double *gain, const double *other) {
  for (int k = 0; k < TILE; k++) value[k] = keep[k] * value[k] + gain[k] * (other[k] - other[k + 1]);
}

int main(int count, char **words) {
  long cells = count > 1 ? atol(words[1]) : 100000, updates = 0;
  Field i = {array(cells), array(cells), array(cells)}, v = {array(cells), array(cells), array(cells)};
  clock_t began = clock();
  while (updates < 2000000000)
    for (long tile = 0; tile < cells; tile += TILE, updates += TILE * STEPS)
      for (long k = tile; k > tile - STEPS * LEAN; k -= LEAN) {
        advance(i.value + k, i.keep + k, i.gain + k, v.value + k);
        advance(v.value + k, v.keep + k, v.gain + k, i.value + k - 1);
      }
  double seconds = (double)(clock() - began) / CLOCKS_PER_SEC;
  volatile double used = v.value[0];
  (void)used;
  printf("%ld cells: %.0f million updates a second\n", cells, updates / seconds / 1e6);
}
