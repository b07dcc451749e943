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
h3 { font-size: 1em; margin: 1em 0 .3em }
p { max-width: 48em; margin: .3em 0 .8em }
figure { margin: 0 }
details { margin-top: 14px }
figcaption, li { font-size: 13px; color: #555 }
svg { display: block; max-width: 100%; height: auto }
img { display: block; width: 100%; max-height: 80vh; object-fit: contain }
.coarse img { image-rendering: pixelated }
.pair, ul { display: grid; gap: 14px; padding: 0; list-style: none }
.pair { grid-template-columns: repeat(auto-fit, minmax(min(320px, 100%), 1fr)) }
.pair svg { width: 100% }
ul { grid-template-columns: repeat(auto-fill, minmax(150px, 1fr)); gap: 4px 14px }
i { display: inline-block; width: 1.4em; height: 1.4em; margin-right: .4em; vertical-align: middle;
  border: 1px solid #0004 }
.bar { display: flex; height: 40px; border: 1px solid #0004 }
.error { max-width: 512px }
.ramp { height: 10px; margin-top: 6px; background: linear-gradient(90deg, #000, #f00, #ff0, #fff) }
.map { box-sizing: border-box; background: #f7f8fa; border: 1px solid #c9ced4 }
/* The height cuts through a row, to show that there is more to scroll to. */
[role=radiogroup] { display: grid; grid-template-columns: repeat(auto-fill, minmax(104px, 1fr));
  gap: 4px; max-height: 108px; overflow-y: auto; padding: 3px }
.picker label { position: relative; display: flex; align-items: center; min-height: 38px;
  padding-left: 6px; border: 1px solid #c9ced4; border-radius: 6px; font-size: 13px;
  white-space: nowrap }
.picker input { position: absolute; inset: -1px; width: auto; height: auto; margin: 0;
  appearance: none; border-radius: 6px; cursor: pointer }
.picker input:checked { border: 3px solid #1261d6 }
.picker input:focus-visible { outline: 2px solid #000; outline-offset: 0 }
.picker section > p { margin: .6em 0 .3em }
.picker .pair { margin-top: 8px }
.picker img { aspect-ratio: 4/3; max-height: none; background: center / contain no-repeat }
.taken { background: #e4e9ef }
.on-dark { background: #14181e }
.strip { display: flex; border: 1px solid #0004 }
.strip i { flex: 1; height: 24px; margin: 0; border: 0 }
/* A browser that cannot show the picked subspace alone shows them all. */
@supports selector(:has(*)) { .picker section { display: none } }
</style>
)";

}  // namespace llec::explain
