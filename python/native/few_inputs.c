#define KERNEL FEW_INPUTS
#define MOST_INPUTS 10
#include "define_kernel.h"
