// polycbf._native: a kernel as a Python type. One state with no delay is answered here, since a
// call through Python would cost more than the filter. All else goes to the subclass's _apply.
#include <Python.h>
#define NPY_NO_DEPRECATED_API NPY_1_22_API_VERSION
#include <numpy/arrayobject.h>

#include <stdbool.h>
#include <string.h>

#include "arena.h"
#include "polycbf_status.h"

// Between so many rows a batch takes the interpreter back, to see if it was interrupted.
#define STRETCH 16384

typedef struct {
  struct arena memory;
  struct workspace *work;
} scratch;

typedef struct {
  PyObject_HEAD
  const kernel *kernel;
  struct arena tables;
  const struct model *model;
  npy_intp states, inputs, pending;
  scratch *own;    // For calls that keep the interpreter, and so never overlap.
  scratch *spare;  // For the next batch, which takes it away while it runs.
  PyObject *statuses;
} Kernel;

static const kernel *kernel_for(double states, double inputs) {
  if (inputs == 1) return states == 2 ? &ONE_AXIS : &ONE_INPUT;
  return inputs == 2 ? &TWO_INPUTS : inputs <= SEVERAL ? &FEW_INPUTS : &MANY_INPUTS;
}

static void free_scratch(scratch *s) {
  if (s != NULL) release(&s->memory);
  free(s);
}

static bool fill_scratch(const Kernel *self, scratch *s) {
  if (setjmp(s->memory.escape) != 0) return false;
  s->work = self->kernel->new_workspace(self->model, &s->memory);
  return true;
}

static scratch *new_scratch(const Kernel *self) {
  scratch *s = calloc(1, sizeof *s);
  if (s != NULL && fill_scratch(self, s)) return s;
  free_scratch(s);
  PyErr_NoMemory();
  return NULL;
}

static bool load_model(Kernel *self, const char *bytes, size_t count) {
  switch (setjmp(self->tables.escape)) {
    case 0: break;
    case NO_MEMORY: PyErr_NoMemory(); return false;
    case TOO_LARGE:
      PyErr_SetString(PyExc_ValueError, "a lifted piece has too many stages and extra variables");
      return false;
    default:
      PyErr_SetString(PyExc_ValueError, "its tables are damaged, or from another version");
      return false;
  }
  if (count < HEAD_LENGTH) longjmp(self->tables.escape, MALFORMED);
  double *numbers = memcpy(NEW(&self->tables, double, count), bytes, count * sizeof *numbers);
  self->kernel = kernel_for(numbers[STATES_AT], numbers[INPUTS_AT]);
  self->model = self->kernel->load(numbers, count, &self->tables);
  self->states = (npy_intp)numbers[STATES_AT];
  self->inputs = (npy_intp)numbers[INPUTS_AT];
  self->pending = self->kernel->pending(self->model);
  return true;
}

static int kernel_init(PyObject *object, PyObject *args, PyObject *keywords) {
  (void)keywords;
  Kernel *self = (Kernel *)object;
  PyObject *numbers, *statuses;
  if (!PyArg_ParseTuple(args, "SO!", &numbers, &PyTuple_Type, &statuses)) return -1;
  if (self->kernel != NULL || PyTuple_Size(statuses) != POLYCBF_INVALID + 1) {
    PyErr_SetString(PyExc_TypeError, "a kernel is set up once, with every status");
    return -1;
  }
  const size_t count = (size_t)PyBytes_Size(numbers) / sizeof(double);
  if (!load_model(self, PyBytes_AsString(numbers), count)) return -1;
  self->statuses = Py_NewRef(statuses);
  self->own = new_scratch(self);
  return self->own == NULL ? -1 : 0;
}

static void kernel_free(PyObject *object) {
  Kernel *self = (Kernel *)object;
  PyTypeObject *type = Py_TYPE(object);
  free_scratch(self->own);
  free_scratch(self->spare);
  release(&self->tables);
  Py_XDECREF(self->statuses);
  ((freefunc)PyType_GetSlot(type, Py_tp_free))(object);
  Py_DECREF(type);
}

static bool is_ready(const Kernel *self) {
  if (self->own == NULL) PyErr_SetString(PyExc_TypeError, "get a filter from Result.filter()");
  return self->own != NULL;
}

static bool has_plain_doubles(PyObject *value) {
  PyArrayObject *array = (PyArrayObject *)value;
  return PyArray_CheckExact(value) && PyArray_TYPE(array) == NPY_DOUBLE &&
         PyArray_ISCARRAY_RO(array);
}

// Copies a vector of this length, if the value plainly is one. It sets no error.
static bool read_vector(PyObject *value, npy_intp length, double *to) {
  if (PyArray_CheckExact(value)) {
    PyArrayObject *array = (PyArrayObject *)value;
    if (PyArray_NDIM(array) != 1 || PyArray_DIM(array, 0) != length) return false;
    if (!PyArray_ISBEHAVED_RO(array)) return false;
    const bool wide = PyArray_TYPE(array) == NPY_DOUBLE;
    if (!wide && PyArray_TYPE(array) != NPY_FLOAT) return false;
    for (npy_intp k = 0; k < length; k++) {
      const void *entry = PyArray_GETPTR1(array, k);
      to[k] = wide ? *(const double *)entry : (double)*(const float *)entry;
    }
    return true;
  }
  const bool list = PyList_CheckExact(value);
  if (!(list || PyTuple_CheckExact(value)) || Py_SIZE(value) != length) return false;
  for (npy_intp k = 0; k < length; k++) {
    PyObject *entry = list ? PyList_GetItem(value, k) : PyTuple_GetItem(value, k);
    if (!PyFloat_Check(entry)) return false;
    to[k] = PyFloat_AsDouble(entry);
  }
  return true;
}

static PyObject *apply_once(Kernel *self, const double *state, const double *nominal) {
  PyObject *safe = PyArray_SimpleNew(1, &self->inputs, NPY_DOUBLE);
  if (safe == NULL) return NULL;
  unsigned char status = POLYCBF_INVALID;
  const calls one = {1, state, 0, nominal, 0, PyArray_DATA((PyArrayObject *)safe), &status, NULL};
  self->kernel->apply(self->own->work, &one);
  PyObject *answer = PyTuple_Pack(2, safe, PyTuple_GetItem(self->statuses, status));
  Py_DECREF(safe);
  return answer;
}

static PyObject *kernel_call(PyObject *object, PyObject *args, PyObject *keywords) {
  Kernel *self = (Kernel *)object;
  if (!is_ready(self)) return NULL;
  double state[LONGEST_VECTOR], nominal[LONGEST_VECTOR];
  if (keywords == NULL && Py_SIZE(args) == 2 && self->pending == 0 &&
      read_vector(PyTuple_GetItem(args, 0), self->states, state) &&
      read_vector(PyTuple_GetItem(args, 1), self->inputs, nominal)) {
    return apply_once(self, state, nominal);
  }
  PyObject *general = PyObject_GetAttrString(object, "_apply");
  PyObject *answer = general == NULL ? NULL : PyObject_Call(general, args, keywords);
  Py_XDECREF(general);
  return answer;
}

// Returns how many rows a table of doubles has, or -1 if it is no such table of this width.
static npy_intp row_count(PyObject *table, npy_intp width) {
  PyArrayObject *array = (PyArrayObject *)table;
  if (has_plain_doubles(table) && PyArray_NDIM(array) == 2 && PyArray_DIM(array, 1) == width) {
    return PyArray_DIM(array, 0);
  }
  return -1;
}

static void *row(PyObject *array, npy_intp index) {
  return PyArray_GETPTR1((PyArrayObject *)array, index);
}

typedef struct {
  const Kernel *self;
  PyObject *states, *nominals, *memories, *answers, *statuses;
  bool one_state, one_nominal;
} batch;

static void apply_stretch(const batch *b, struct workspace *work, npy_intp from, size_t count) {
  const calls some = {
      count,
      row(b->states, b->one_state ? 0 : from),
      b->one_state ? 0 : (size_t)b->self->states,
      row(b->nominals, b->one_nominal ? 0 : from),
      b->one_nominal ? 0 : (size_t)b->self->inputs,
      row(b->answers, from),
      row(b->statuses, from),
      b->self->pending == 0 ? NULL : row(b->memories, from)};
  b->self->kernel->apply(work, &some);
}

static void measure_stretch(const batch *b, struct workspace *work, npy_intp from, size_t count) {
  b->self->kernel->margins(work, row(b->states, from), count, row(b->answers, from));
}

typedef void (*stretch)(const batch *b, struct workspace *work, npy_intp from, size_t count);

// Works through the rows while other threads run. Returns false, with an error, if it cannot.
static bool run_batch(Kernel *self, const batch *b, npy_intp rows, stretch job) {
  if (rows == 1) {
    // Getting the interpreter back from a busy thread takes milliseconds, which a loop would feel.
    job(b, self->own->work, 0, 1);
    return true;
  }
  scratch *s = self->spare != NULL ? self->spare : new_scratch(self);
  self->spare = NULL;
  bool going = s != NULL;
  for (npy_intp from = 0; going && from < rows; from += STRETCH) {
    Py_BEGIN_ALLOW_THREADS
    job(b, s->work, from, (size_t)(rows - from < STRETCH ? rows - from : STRETCH));
    Py_END_ALLOW_THREADS
    going = PyErr_CheckSignals() == 0;
  }
  free_scratch(self->spare);
  self->spare = s;
  return going;
}

static PyObject *apply_rows(PyObject *object, PyObject *args) {
  Kernel *self = (Kernel *)object;
  batch b = {.self = self};
  if (!is_ready(self) || !PyArg_ParseTuple(args, "OOO", &b.states, &b.nominals, &b.memories)) {
    return NULL;
  }
  const npy_intp states = row_count(b.states, self->states);
  const npy_intp nominals = row_count(b.nominals, self->inputs);
  b.one_state = states == 1;
  b.one_nominal = nominals == 1;
  const npy_intp shape[] = {b.one_state ? nominals : states, self->inputs};
  const bool remembers =
      self->pending == 0 ||
      (row_count(b.memories, COUNTERS + self->pending * self->inputs) == shape[0] &&
       PyArray_ISWRITEABLE((PyArrayObject *)b.memories));
  if (shape[0] < 0 || !(b.one_nominal || nominals == shape[0]) || !remembers) {
    return PyErr_Format(PyExc_TypeError, "the tables do not fit the filter");
  }
  b.answers = PyArray_SimpleNew(2, shape, NPY_DOUBLE);
  b.statuses = b.answers == NULL ? NULL : PyArray_SimpleNew(1, shape, NPY_UINT8);
  const bool done = b.statuses != NULL && run_batch(self, &b, shape[0], apply_stretch);
  PyObject *answer = done ? PyTuple_Pack(2, b.answers, b.statuses) : NULL;
  Py_XDECREF(b.answers);
  Py_XDECREF(b.statuses);
  return answer;
}

static PyObject *margins(PyObject *object, PyObject *states) {
  Kernel *self = (Kernel *)object;
  if (!is_ready(self)) return NULL;
  const npy_intp rows = row_count(states, self->states);
  if (rows < 0) return PyErr_Format(PyExc_TypeError, "the table does not fit the filter");
  batch b = {.self = self, .states = states, .answers = PyArray_SimpleNew(1, &rows, NPY_DOUBLE)};
  if (b.answers != NULL && !run_batch(self, &b, rows, measure_stretch)) Py_CLEAR(b.answers);
  return b.answers;
}

static PyObject *memory_width(PyObject *object, PyObject *unused) {
  (void)unused;
  const Kernel *self = (Kernel *)object;
  return PyLong_FromSsize_t(self->pending == 0 ? 0 : COUNTERS + self->pending * self->inputs);
}

static PyMethodDef METHODS[] = {
    {"_apply_rows", apply_rows, METH_VARARGS, NULL},
    {"_margins", margins, METH_O, NULL},
    {"_memory_width", memory_width, METH_NOARGS, NULL},
    {NULL, NULL, 0, NULL}};

static PyType_Slot SLOTS[] = {
    {Py_tp_new, PyType_GenericNew}, {Py_tp_init, kernel_init}, {Py_tp_dealloc, kernel_free},
    {Py_tp_call, kernel_call},      {Py_tp_methods, METHODS},  {0, NULL}};

static PyType_Spec SPEC = {
    "polycbf._native.Kernel", sizeof(Kernel), 0, Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE, SLOTS};

static PyModuleDef MODULE = {PyModuleDef_HEAD_INIT, .m_name = "polycbf._native", .m_size = -1};

PyMODINIT_FUNC PyInit__native(void) {
  import_array();
  PyObject *module = PyModule_Create(&MODULE);
  PyObject *type = module == NULL ? NULL : PyType_FromSpec(&SPEC);
  if (type == NULL || PyModule_AddObjectRef(module, "Kernel", type) < 0) Py_CLEAR(module);
  Py_XDECREF(type);
  return module;
}
