import { find, part } from "./dom.js";

/** Calls `take` with the files that are picked, dropped or pasted, or with the sample. */
export function listenForFiles(
  take: (files: File[]) => void,
  complain: (message: string) => void,
): void {
  const picker = find("#picker", HTMLInputElement);
  part("#choose").onclick = part("#add").onclick = () => picker.click();
  picker.onchange = () => {
    take([...(picker.files ?? [])]);
    picker.value = ""; // So that the same file can be picked again.
  };

  part("#sample").onclick = async () => {
    const response = await fetch("coffee.png").catch(() => undefined);
    if (response?.ok)
      take([new File([await response.blob()], "coffee.png", { type: "image/png" })]);
    else complain("The sample could not be loaded.");
  };

  document.onpaste = (event) => {
    const files = [...(event.clipboardData?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    take(files);
  };

  const showTarget = (isShown: boolean): boolean =>
    document.body.classList.toggle("dragging", isShown);
  document.ondragover = (event) => {
    event.preventDefault();
    showTarget(event.dataTransfer?.types.includes("Files") ?? false);
  };
  document.ondragleave = (event) => {
    if (!event.relatedTarget) showTarget(false);
  };
  document.ondrop = (event) => {
    event.preventDefault();
    showTarget(false);
    take([...(event.dataTransfer?.files ?? [])]);
  };
}
