/** In thousands, as the size limit is. */
export function size(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  const [count, unit] = bytes < 999_500 ? [bytes / 1e3, "kB"] : [bytes / 1e6, "MB"];
  return `${count < 100 ? count.toPrecision(3) : count.toFixed(0)} ${unit}`;
}

export function sizes(before: number, after: number): string {
  return `${size(before)} → ${size(after)}`;
}

export function saving(before: number, after: number): string {
  if (after === before) return "Same size";
  const percent = Math.floor((100 * Math.abs(after - before)) / before);
  return `${percent === 0 ? "<1" : String(percent)}% ${after < before ? "smaller" : "larger"}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** llec's messages are clauses. */
export function sentence(clause: string): string {
  const plain = clause
    .replace(/^the image misses a limit: /, "it ")
    .replace(/(?<=fit in |it takes )(\d+)( bytes)?/g, (_, bytes: string) => size(Number(bytes)))
    .replace(/\bclass(es)?\b/g, (_, plural?: string) => (plural ? "materials" : "material"))
    .replace(": all frames but one would be lost", "")
    .replace("leave out the colour count", "set Colours to 256");
  return `${plain.charAt(0).toUpperCase()}${plain.slice(1)}.`;
}
