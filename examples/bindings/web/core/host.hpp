#pragma once

#include <cstddef>
#include <cstdint>

// The functions that src/engine.ts gives the module. A call reads its arguments and hands over its
// results through them, so JavaScript never owns a block of the module's memory.

#define LLEC_IMPORT(group, name) __attribute__((import_module(#group), import_name(#name))) name

/// An option that is a number, or a truth value as 0 or 1. It is NaN if the caller left it out.
#define LLEC_NUMBER(name) double LLEC_IMPORT(numbers, name)()

/// An argument that is bytes or UTF-8. Returns its size, or -1 if the caller left it out, and
/// copies it to `to` unless that is null.
#define LLEC_BYTES(name) std::ptrdiff_t LLEC_IMPORT(bytes, name)(std::uint8_t * to)

namespace llec::web::host {

LLEC_NUMBER(alphaThreshold);
LLEC_NUMBER(classes);
LLEC_NUMBER(colors);
LLEC_NUMBER(dither);
LLEC_NUMBER(keepProfile);
LLEC_NUMBER(leastQuality);
LLEC_NUMBER(lossless);
LLEC_NUMBER(lossy);
LLEC_NUMBER(maxBytes);
LLEC_NUMBER(maxClasses);
LLEC_NUMBER(maxPixels);
LLEC_NUMBER(minPatchSize);
LLEC_NUMBER(optimize);
LLEC_NUMBER(pattern);
LLEC_NUMBER(quality);
LLEC_NUMBER(regions);
LLEC_NUMBER(speed);
LLEC_NUMBER(strip);

LLEC_BYTES(background);
LLEC_BYTES(palette);  ///< RGBA.

// A picture is a PNG file, unless it has a width and a height; then it is packed pixels.
LLEC_BYTES(picture);
LLEC_NUMBER(pictureWidth);
LLEC_NUMBER(pictureHeight);
LLEC_BYTES(examples);
LLEC_NUMBER(examplesWidth);
LLEC_NUMBER(examplesHeight);

/// The result's bulk: a file, indices or labels.
void LLEC_IMPORT(results, bulk)(const std::uint8_t* bytes, std::size_t size);
/// All else of the result, or the failure, as JSON.
void LLEC_IMPORT(results, report)(const char* json, std::size_t size);

}  // namespace llec::web::host

#undef LLEC_BYTES
#undef LLEC_NUMBER
#undef LLEC_IMPORT
