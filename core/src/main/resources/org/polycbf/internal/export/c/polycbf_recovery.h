// Decides what to give up when no input meets all the rows c + G u >= 0.
//
// Rows come in ranks. Rank by rank, it raises the lowest row as far as it goes, up to zero, then
// the lowest of the rest, and so on. A row that has had its turn is settled: it is shifted so that
// zero is the level it got, and binds all later turns. Each turn that ends below zero fixes the
// input along one more direction, so there are at most as many of those as inputs.
#ifndef POLYCBF_RECOVERY_H
#define POLYCBF_RECOVERY_H

#include "polycbf_margin.h"
#include "polycbf_span.h"

// The ranks: a limit on the inputs together; a facet that the state meets and some input can keep;
// one that it meets, but nears too fast for any input; and one that it has crossed.
enum { LIMIT, KEEPABLE, SLIPPING, BROKEN };

// An input is not spent on a row that it moves by only this share of both its shortfall and the most
// that any input moves any row.
#define NEGLIGIBLE 1e-9
// The room that gives settled rows an interior, relative to their terms.
#define ROOM 1e-12

typedef struct {
  double *rows;
  unsigned char *ranks;
  double *low;
  double *high;
  span fixed;
  int settled;
} recovery;

static void swap_rows(recovery *s, int a, int b) {
  const unsigned char rank = s->ranks[a];
  s->ranks[a] = s->ranks[b];
  s->ranks[b] = rank;
  for (int j = 0; j < STRIDE; j++) {
    const double entry = s->rows[a * STRIDE + j];
    s->rows[a * STRIDE + j] = s->rows[b * STRIDE + j];
    s->rows[b * STRIDE + j] = entry;
  }
}

// Lifts a row until u meets it, with a little room for rounding.
static void shift_row(double *row, const double *u) {
  double push = 0;
  double size = 0;
  for (int j = 0; j < INPUTS; j++) {
    push += row[1 + j] * u[j];
    size += fabs(row[1 + j] * u[j]);
  }
  row[0] = maximum(row[0], ROOM * size - push);
}

static void drop_negligible(double *row, const double *low, const double *high, double widest,
                            const double *u) {
  const double worthwhile = minimum(widest, -highest(row, low, high));
  for (int j = 0; j < INPUTS; j++) {
    if (fabs(row[1 + j]) * (high[j] - low[j]) <= NEGLIGIBLE * worthwhile) {
      row[0] += row[1 + j] * u[j];
      row[1 + j] = 0;
    }
  }
}

// What holds the lowest row down is met with equality by every input that does as well.
static void fix_binding(recovery *s, const margin_search *search, const double *u) {
  for (int k = 0; k < search->active.size; k++) {
    const int label = search->active.labels[k];
    if (!margin_binds(search, k)) continue;
    if (label >= 0) {
      span_add(&s->fixed, s->rows + label * STRIDE);
    } else {
      const int j = -1 - label;
      double limit_row[SLOTS] = {0};
      s->low[j] = s->high[j] = u[j];
      limit_row[1 + j] = 1;
      span_add(&s->fixed, limit_row);
    }
  }
}

// Settles the rows up to end.
static void raise_rows(recovery *s, int end, double *u) {
  const condition c = {s->rows, end, s->low, s->high, 0};
  margin_search search;
  for (bool last = false;;) {
    for (int r = s->settled; r < end; r++) {
      if (last || span_holds(&s->fixed, s->rows + r * STRIDE)) {
        shift_row(s->rows + r * STRIDE, u);
        swap_rows(s, r, s->settled++);
      }
    }
    if (s->settled == end) return;
    const int before = s->fixed.size;
    if (margin_improve(&search, &c, s->settled, 0, u) < 0) fix_binding(s, &search, u);
    last = s->fixed.size == before;
  }
}

// Reorders and shifts the rows until all are settled, and writes to u an input that meets them.
// The limits are finite for each input that a row uses, and may close to a point.
static void settle(double *rows, int count, unsigned char *ranks, double *low, double *high,
                   double *u) {
  const condition c = {rows, count, low, high, 0};
  recovery s = {rows, ranks, low, high, {0, {0}, {{0}}}, 0};
  for (int j = 0; j < INPUTS; j++) u[j] = clamp(0, low[j], high[j]);
  double widest = 0;
  for (int r = 0; r < count; r++) {
    for (int j = 0; j < INPUTS; j++) {
      const double gain = fabs(rows[r * STRIDE + 1 + j]);
      if (gain > 0) widest = maximum(widest, gain * (high[j] - low[j]));
    }
  }
  for (int r = 0; r < count; r++) drop_negligible(rows + r * STRIDE, low, high, widest, u);
  find_units(&c, s.fixed.units);
  for (int rank = LIMIT; rank <= BROKEN; rank++) {
    int end = s.settled;
    for (int r = s.settled; r < count; r++) {
      if (ranks[r] == rank) swap_rows(&s, r, end++);
    }
    raise_rows(&s, end, u);
  }
}

#endif
