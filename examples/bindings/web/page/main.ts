import { find, part, setSource } from "./dom.js";
import { Downloads } from "./downloads.js";
import { FileList } from "./file_list.js";
import { listenForFiles } from "./intake.js";
import { MaterialsPanel } from "./materials_panel.js";
import { Runner } from "./runner.js";
import { ShrinkPanel } from "./shrink_panel.js";
import { type Item, Studio, type View } from "./studio.js";
import { Viewer } from "./viewer.js";
import * as words from "./words.js";

const studio = new Studio(render);
const viewer = new Viewer();
const panels = [
  new FileList(studio),
  new ShrinkPanel(studio),
  new MaterialsPanel(studio, viewer),
  new Downloads(studio),
];
const original = find("#original", HTMLImageElement);

function complain(message: string): void {
  Object.assign(part("#notice"), { textContent: message, hidden: false });
}

/** The last result stays in view until the next is ready. */
function renderStage(item: Item): void {
  const answer = item.answers[studio.view];
  const { shrunk, scene, error } = answer ?? {};
  const isStale = !studio.current(item, studio.view);
  const isBlank = !shrunk && !scene;
  if (!isBlank) setSource(original, item.url);
  setSource(find("#result", HTMLImageElement), item.answers.shrink?.url);
  part("#result").hidden = !shrunk;
  part("#map").hidden = !scene;
  part("#before-tag").textContent = `Original, ${words.size(item.file.size)}`;
  part("#after-tag").textContent = shrunk
    ? `Result, ${words.size(shrunk.bytes.length)}`
    : words.counted(scene?.classes.length ?? 0, "material");

  const problem = isStale || error === undefined ? undefined : words.sentence(error);
  const message = part("#stage-message");
  Object.assign(message, { textContent: problem ?? "Working…", hidden: !isBlank });
  message.classList.toggle("problem", problem !== undefined);
  part("#stage").classList.toggle("blank", isBlank);
  part("#stage").setAttribute("aria-busy", String(isStale));
  part("#studio").classList.toggle("stale", isStale);

  const spoken = isStale ? "" : `${item.file.name}: ${problem ?? part("#after-tag").textContent}`;
  if (part("#spoken").textContent !== spoken) part("#spoken").textContent = spoken;
}

function render(): void {
  const item = studio.selected;
  part("#welcome").hidden = item !== undefined;
  part("#studio").hidden = part("#add").hidden = item === undefined;
  part("#shrink-panel").hidden = studio.view !== "shrink";
  part("#materials-panel").hidden = studio.view !== "materials";
  for (const panel of panels) panel.render();
  if (item) renderStage(item);
  else part("#spoken").textContent = "";
}

original.onload = () => viewer.show(original.naturalWidth, original.naturalHeight);

// A browser may bring back the choices of the last visit.
for (const radio of document.querySelectorAll<HTMLInputElement>("[type=radio]"))
  radio.checked = radio.defaultChecked;
part("#views").onchange = ({ target }) => {
  viewer.setSplit(50);
  studio.view = (target as HTMLInputElement).value as View;
  studio.update();
};

listenForFiles((files) => {
  const isFirst = studio.items.length === 0;
  studio.add(files);
  if (isFirst && files.length > 0) part("#stage").focus({ preventScroll: true });
}, complain);

try {
  studio.start(await Runner.load());
} catch (error) {
  complain(`llec could not start. ${error instanceof Error ? error.message : String(error)}`);
}
