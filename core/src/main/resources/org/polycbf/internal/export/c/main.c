// An example program, which the filter does not need. Build it with: cc *.c -lm
//
//   ./a.out                 answers each line of states and nominal inputs, as polycbf filter does
//   ./a.out --check [FILE]  runs the test vectors, by default those in vectors.csv
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model_filter.h"

enum {
  STATES = MODEL_FILTER_STATES,
  INPUTS = MODEL_FILTER_INPUTS,
  COLUMNS = STATES + INPUTS,
  MOST_FIELDS = COLUMNS + INPUTS + 2,
  LONGEST_LINE = 65536,
  LONGEST_NUMBER = 2000,
  LARGEST_EXPONENT = 400
};

// How far a corrected input may be from the expected one, relative to one plus its size.
static const double TOLERANCE = 1e-6;

typedef struct {
  char text[LONGEST_LINE + 2];
  const char *fields[MOST_FIELDS];
  int count;
} line;

// Returns the length of the white space, in UTF-8, that the text starts with, or 0.
static int blank(const char *text) {
  const unsigned char *b = (const unsigned char *)text;
  if ((b[0] >= 9 && b[0] <= 13) || (b[0] >= 28 && b[0] <= 32)) return 1;
  if ((b[0] & 0xF0) != 0xE0 || (b[1] & 0xC0) != 0x80 || (b[2] & 0xC0) != 0x80) return 0;
  const long code = (b[0] & 15L) << 12 | (b[1] & 63L) << 6 | (b[2] & 63L);
  const bool space = (code >= 0x2000 && code <= 0x200A && code != 0x2007) || code == 0x1680 ||
                     code == 0x2028 || code == 0x2029 || code == 0x205F || code == 0x3000;
  return space ? 3 : 0;
}

static char *strip(char *text) {
  while (blank(text)) text += blank(text);
  char *end = text;
  for (char *at = text; *at;) {
    if (blank(at)) {
      at += blank(at);
    } else {
      end = ++at;
    }
  }
  *end = '\0';
  return text;
}

// Reads a line and splits it at commas and blanks. Returns false at the end of the file.
static bool read_line(FILE *file, bool first, line *in) {
  long length = 0;
  int c;
  while ((c = getc(file)) != EOF && c != '\n') {
    // A zero byte must spoil its field, not end it.
    if (length <= LONGEST_LINE) in->text[length++] = c == 0 ? '?' : (char)c;
  }
  in->text[length] = '\0';
  in->count = 0;
  if (length > LONGEST_LINE) return true;
  char *at = strip(in->text + (first && strncmp(in->text, "\357\273\277", 3) == 0 ? 3 : 0));
  while (in->count < MOST_FIELDS) {
    in->fields[in->count++] = at;
    char *end = at + strcspn(at, " \t,");
    if (*end == '\0') break;
    at = end + strspn(end, " \t");
    if (*at == ',') at += 1 + strspn(at + 1, " \t");
    *end = '\0';
  }
  return c != EOF || length > 0;
}

// Returns the value of a plain decimal, or else NaN. strtod alone would also take hexadecimal.
static double number(const char *text) {
  const char *digits = text + (*text == '+' || *text == '-');
  const long whole = (long)strspn(digits, "0123456789");
  const char *fraction = digits + whole + (digits[whole] == '.');
  const long places = (long)strspn(fraction, "0123456789");
  const char *rest = fraction + places;
  if (whole + places == 0 || strlen(text) > LONGEST_NUMBER) return NAN;
  if (*rest != '\0' && *rest != 'e' && *rest != 'E') return NAN;
  long zeros = (long)strspn(digits, "0");
  if (zeros == whole) zeros += (long)strspn(fraction, "0");
  double exponent = (double)(zeros == whole + places ? -places : whole - zeros - 1);
  if (*rest != '\0') exponent += (double)strtol(rest + 1, NULL, 10);
  char *end;
  const double value = strtod(text, &end);
  return *end == '\0' && fabs(exponent) <= LARGEST_EXPONENT && isfinite(value) ? value : NAN;
}

// Prints a short decimal that reads back as the same finite double.
static void print_number(double value) {
  char text[40];
  for (int places = 14; places <= 16; places++) {
    snprintf(text, sizeof text, "%.*e", places, fabs(value));
    if (strtod(text, NULL) == fabs(value)) break;
  }
  char *end = strchr(text, 'e');
  const int exponent = atoi(end + 1);
  while (end[-1] == '0') end--;
  const int places = (int)(end - text) - 2;
  if (value == 0) {
    fputs(signbit(value) ? "-0.0" : "0", stdout);
  } else if (exponent >= -6 && (exponent < 9 || exponent <= places)) {
    printf("%.*f", places > exponent ? places - exponent : 0, value);
  } else {
    printf("%s%.*se%d", value < 0 ? "-" : "", places > 0 ? places + 2 : 1, text, exponent);
  }
}

// If the line has each name once, notes their columns.
static bool read_header(const line *in, int *columns) {
  int found[COLUMNS] = {0};
  int named = 0;
  for (int k = 0; k < COLUMNS; k++) {
    while (found[k] < in->count && strcmp(in->fields[found[k]], model_filter_names[k]) != 0) {
      found[k]++;
    }
    named += found[k] < in->count;
  }
  if (named == COLUMNS && in->count == COLUMNS) {
    memcpy(columns, found, sizeof found);
    return true;
  }
  if (named > 0) fputs("line 1: a line of names must have each state and input once\n", stderr);
  return false;
}

static int serve(model_filter_workspace *work, line *in) {
  int columns[COLUMNS];
  double values[COLUMNS];
  for (int k = 0; k < COLUMNS; k++) columns[k] = k;
  for (bool first = true; read_line(stdin, first, in); first = false) {
    if (first && read_header(in, columns)) {
      for (int k = STATES; k < COLUMNS; k++) printf("%s,", model_filter_names[k]);
      puts("status");
    } else {
      for (int k = 0; k < COLUMNS; k++) {
        // With a field too many, there is no telling which value is which.
        const bool given = in->count <= COLUMNS && columns[k] < in->count;
        values[k] = given ? number(in->fields[columns[k]]) : NAN;
      }
      double *input = values + STATES;
      const polycbf_status status = model_filter_apply(work, values, input, input);
      for (int k = STATES; k < COLUMNS; k++) {
        print_number(values[k]);
        putchar(',');
      }
      puts(polycbf_status_word(status));
    }
    if (fflush(stdout) != 0) return 2;
  }
  return ferror(stdin) ? 2 : 0;
}

// A vector has the states, the nominal inputs, the expected inputs and the expected status.
static bool passes(model_filter_workspace *work, const line *in) {
  double values[COLUMNS];
  if (in->count != COLUMNS + INPUTS + 1) return false;
  for (int k = 0; k < COLUMNS; k++) values[k] = number(in->fields[k]);
  double *input = values + STATES;
  const polycbf_status status = model_filter_apply(work, values, input, input);
  for (int j = 0; j < INPUTS; j++) {
    const double expected = number(in->fields[COLUMNS + j]);
    const double tolerance = status == POLYCBF_PASSED ? 0 : TOLERANCE * (1 + fabs(expected));
    if (!(fabs(input[j] - expected) <= tolerance)) return false;
  }
  return strcmp(polycbf_status_word(status), in->fields[COLUMNS + INPUTS]) == 0;
}

static int check(model_filter_workspace *work, line *in, const char *path) {
  FILE *file = fopen(path, "rb");
  if (file == NULL) {
    perror(path);
    return 2;
  }
  long total = 0;
  long passed = 0;
  for (long place = 1; read_line(file, place == 1, in); place++) {
    if (in->count > 0 && in->fields[0][0] == '#') continue;
    total++;
    if (passes(work, in)) {
      passed++;
    } else {
      printf("%s, line %ld: failed\n", path, place);
    }
  }
  fclose(file);
  printf("%ld of %ld vectors passed\n", passed, total);
  return total > 0 && passed == total ? 0 : 1;
}

int main(int argc, char **argv) {
  // Static, because the workspace of a large set may not fit on the stack.
  static model_filter_workspace work;
  static line in;
  if (argc < 2) return serve(&work, &in);
  if (argc <= 3 && strcmp(argv[1], "--check") == 0) {
    return check(&work, &in, argc == 3 ? argv[2] : "vectors.csv");
  }
  fprintf(stderr, "usage: %s [--check [FILE]]\n", argv[0]);
  return 2;
}
