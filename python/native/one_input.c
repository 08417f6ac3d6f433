#define KERNEL ONE_INPUT
#define MOST_INPUTS 1
#define INPUTS 1
#include "define_kernel.h"
