#pragma once

#include <shrink/recipe.hpp>

namespace llec::tool {

/// `shrinking::with_running_threads`, for a process that lasts some milliseconds. Linux often
/// queues a new or woken thread behind its maker for that long, while another core idles. So these
/// threads are sent to another core, and stay awake while a picture is decoded. docs/codecs.md has
/// the gain.
shrinking::Recipe with_prompt_threads(shrinking::Recipe recipe);

}  // namespace llec::tool
