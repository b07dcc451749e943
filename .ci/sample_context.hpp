#pragma once

// What a code fragment in the manual may use without declaring it.

#include <cstdint>
#include <iostream>
#include <string>
#include <vector>

#include <llec/llec.hpp>

extern llec::Options options;
extern const llec::Pipeline<float> pipeline;

extern llec::Matrix<float> points;
extern llec::Matrix<float> other_points;
extern llec::Vector<float> weights;

extern std::string png;
extern const std::uint8_t* bytes;
extern int width;
extern int height;
extern int channels;
extern llec::ImageView image;
extern std::vector<llec::ImageView> images;
