#pragma once

/// In front of a function or class: makes it a template without parameters. A file compiles all
/// that an inline function uses from Eigen and Spectra, but of a template only what it calls.
#define LLEC_DETAIL_LAZY template <class = void>

/// The same, with `Real` for double. Every file works out the types of a template's Eigen
/// expressions, unless they depend on its parameter: so write `Matrix<Real>` where there are many.
#define LLEC_DETAIL_LAZY_REAL template <class Real = double>

#if defined(__GNUC__)
/// For a function with many callers: it is compiled once, not into each.
#define LLEC_DETAIL_SHARED __attribute__((noinline))
/// For a function that runs rarely or briefly: it is compiled once, and for size.
#define LLEC_DETAIL_COLD __attribute__((cold, noinline))
#else
#define LLEC_DETAIL_SHARED
#define LLEC_DETAIL_COLD
#endif
