#pragma once

namespace llec::explain {

inline constexpr const char* page_head = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { max-width: 1040px; margin: 0 auto; padding: 16px; font: 16px/1.45 sans-serif;
  color: #222; background: #fff }
h1 { font-size: 1.6em; overflow-wrap: anywhere }
h2 { font-size: 1.2em; margin: 1.8em 0 .3em }
p { max-width: 48em; margin: .3em 0 .8em }
figure { margin: 0 }
details { margin-top: 14px }
figcaption, li { font-size: 13px; color: #555 }
svg { display: block; max-width: 100%; height: auto }
img { display: block; width: 100%; max-height: 80vh; object-fit: contain }
.coarse img { image-rendering: pixelated }
.pair, .peels, ul { display: grid; gap: 14px; padding: 0; list-style: none }
.pair { grid-template-columns: repeat(auto-fit, minmax(min(320px, 100%), 1fr)) }
.peels { grid-template-columns: repeat(auto-fill, minmax(240px, 1fr)) }
.peels div { display: grid; grid-template-columns: 2fr 3fr; gap: 4px }
.peels img { aspect-ratio: 3/2;
  background: repeating-conic-gradient(#b9c2cc 0 25%, #c6ced6 0 50%) 0 0 / 12px 12px }
.peels svg { width: 100% }
ul { grid-template-columns: repeat(auto-fill, minmax(150px, 1fr)); gap: 4px 14px }
i { display: inline-block; width: 1.4em; height: 1.4em; margin-right: .4em; vertical-align: middle;
  border: 1px solid #0004 }
.bar { display: flex; height: 40px; border: 1px solid #0004 }
.ramp { height: 10px; margin-top: 6px; background: linear-gradient(90deg, #000, #f00, #ff0, #fff) }
</style>
)";

}  // namespace llec::explain
