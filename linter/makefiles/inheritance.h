/* `inherit-product`, and the loading of a product through it. */
#pragma once

#include "make/state.h"

/* Defines `inherit-product`, `inherit-product-if-exists` and `tl.load-product`. */
void inheritance_define(Make *make);
