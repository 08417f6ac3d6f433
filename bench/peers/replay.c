// Replays calls on an exported filter, as FilterBenchmark does in Java:
//
//   replay step|solve CALLS
//   replay each CALLS PASSES
//
// It reads the files states, nominals and rows in the current folder, and writes its answers to
// the file replayed. It prints the mean microseconds of a call in the fastest pass over them, and
// then those of one reading of the clock. With `each` it writes the microseconds of every whole step
// in every pass to the file times instead.
//
// Compile it with `-include` and the export's source, so that it can reach the solver alone.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define MICROSECONDS 1e6

typedef struct {
  size_t count;
  const double *states;
  const double *nominals;
  double *rows;
  double *answers;
} calls;

static void require(bool done, const char *what) {
  if (done) return;
  fprintf(stderr, "replay: cannot %s\n", what);
  exit(1);
}

static double *load(const char *name, size_t count) {
  double *values = malloc(count * sizeof *values);
  FILE *file = fopen(name, "rb");
  require(values && file && fread(values, sizeof *values, count, file) == count, "read the calls");
  fclose(file);
  return values;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return 1e6 * (double)time.tv_sec + 1e-3 * (double)time.tv_nsec;
}

static void step(const calls *all) {
  static workspace work;
  for (size_t k = 0; k < all->count; k++) {
    filter_apply(&DATA, &work, all->states + k * STATES, all->nominals + k * INPUTS,
                 all->answers + k * INPUTS);
  }
}

static void solve(const calls *all) {
  const piece *p = DATA.pieces;
  for (size_t k = 0; k < all->count; k++) {
    double *rows = all->rows + k * (size_t)p->facet_count * STRIDE;
    const condition c = {rows, p->facet_count, p->low, p->high, p->tolerance};
    const double *wanted = all->nominals + k * INPUTS;
    if (accepts(&c, wanted)) {
      copy(all->answers + k * INPUTS, wanted, INPUTS);
    } else {
      correct(&c, DATA.reach, wanted, all->answers + k * INPUTS);
    }
  }
}

static void read_clock(const calls *all) {
  for (size_t k = 0; k < all->count; k++) now();
}

static double fastest(void (*pass)(const calls *), const calls *all) {
  double least = HUGE_VAL;
  for (double start = now(), end = start + MICROSECONDS / 2; start < end; start = now()) {
    pass(all);
    least = minimum(least, now() - start);
  }
  return least / (double)all->count;
}

static void save(const char *name, const double *values, size_t count) {
  FILE *file = fopen(name, "wb");
  require(file && fwrite(values, sizeof *values, count, file) == count && fclose(file) == 0,
          "write a file");
}

static void time_each(const calls *all, size_t passes) {
  double *times = malloc(passes * all->count * sizeof *times);
  require(times, "hold the times");
  for (size_t k = 0; k < passes * all->count; k++) {
    const size_t call = k % all->count;
    const calls one = {1, all->states + call * STATES, all->nominals + call * INPUTS, NULL,
                       all->answers + call * INPUTS};
    const double start = now();
    step(&one);
    times[k] = now() - start;
  }
  save("times", times, passes * all->count);
}

int main(int argc, char **argv) {
  const bool each = argc == 4 && strcmp(argv[1], "each") == 0;
  require(argc == 3 || each, "run without a job, and the number of calls");
  const size_t count = strtoul(argv[2], NULL, 10);
  const bool whole = strcmp(argv[1], "solve") != 0;
  const calls all = {count, load("states", count * STATES), load("nominals", count * INPUTS),
                     whole ? NULL : load("rows", count * (size_t)DATA.pieces->facet_count * STRIDE),
                     load("nominals", count * INPUTS)};
  if (each) {
    time_each(&all, strtoul(argv[3], NULL, 10));
  } else {
    printf("%g ", fastest(whole ? step : solve, &all));
    printf("%g\n", fastest(read_clock, &all));
  }
  save("replayed", all.answers, count * INPUTS);
  return 0;
}
