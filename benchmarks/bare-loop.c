// The yardstick for LongLines: the least per-cell arithmetic in tiles, with no ends, probes, energy or set-up.
// cc -O3 -march=native -ffp-contract=off benchmarks/bare-loop.c -o artifacts/bare-loop && artifacts/bare-loop CELLS [POLES]
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { STEPS = 64, LEAN = 8, MARGIN = STEPS * LEAN + 512, MOST_POLES = 32 };

// The processor's own width: a wider type would be split through memory, and make the yardstick slow.
#if defined(__AVX512F__)
#define LANES 8
#elif defined(__AVX__)
#define LANES 4
#else
#define LANES 2
#endif

typedef double Lanes __attribute__((vector_size(8 * LANES), aligned(8)));
typedef struct { double *value, *keep, *gain, *share, *memory[MOST_POLES]; } Field;

static double decay[MOST_POLES], feed[MOST_POLES];

static double *array(long cells) {
  static int made;
  long size = cells + 2 * MARGIN;
  // Each starts at another place in its page, so that they do not share cache sets.
  double *start = (double *)aligned_alloc(4096, (size / 512 + 3) * 4096) + 72 * made++ % 512;
  for (long k = 0; k < size; k++) start[k] = 1 - 1e-9 * (k % 5);
  return start + MARGIN;
}

static Field field(long cells, int poles) {
  Field made = {array(cells), array(cells), array(cells), poles ? array(cells) : NULL};
  for (int m = 0; m < poles; m++) made.memory[m] = array(cells), decay[m] = 0.5, feed[m] = 1e-12;
  return made;
}

#define AT(array, k) (*(Lanes *)((array) + (k)))

static inline void advance(const Field *f, const double *other, long from, long to, int poles) {
  double *value = f->value, *keep = f->keep, *gain = f->gain;
  for (long k = from; k < to; k += LANES) {
    Lanes y = AT(value, k), push = AT(other, k) - AT(other, k + 1), back = {0};
    for (int m = 0; m < poles; m++) back += AT(f->memory[m], k) = decay[m] * AT(f->memory[m], k) + feed[m] * y;
    AT(value, k) = AT(keep, k) * y + AT(gain, k) * (poles ? push + AT(f->share, k) * back : push);
  }
}

int main(int count, char **words) {
  long cells = count > 1 ? atol(words[1]) : 100000, updates = 0;
  int poles = count > 2 ? atoi(words[2]) : 0, size = poles ? 96 : 512;
  if (cells < 1 || poles < 0 || poles > MOST_POLES) return fprintf(stderr, "Give CELLS, and up to %d POLES.\n", MOST_POLES), 2;
  Field i = field(cells, poles), v = field(cells, 0);
  clock_t began = clock();
  while (updates < (poles ? 400000000 : 4000000000))
    for (long tile = 0; tile < cells; tile += size, updates += size * STEPS)
      for (long k = tile; k > tile - STEPS * LEAN; k -= LEAN) {
        if (poles) advance(&i, v.value, k, k + size, poles);
        else advance(&i, v.value, k, k + size, 0);
        advance(&v, i.value - 1, k, k + size, 0);
      }
  double seconds = (double)(clock() - began) / CLOCKS_PER_SEC;
  volatile double used = v.value[0];
  (void)used;
  printf("%ld cells, %d poles: %.0f million updates a second\n", cells, poles, updates / seconds / 1e6);
}
