import { byId } from "./dom.ts";

/** Calls `open` with the files that are dropped anywhere on the page, or picked in its file chooser. */
export function watchFiles(open: (files: File[]) => void): void {
  const { classList } = document.body;
  const hasFiles = (event: DragEvent) => !!event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    classList.add("dropping");
  });
  addEventListener("dragleave", (event) => classList.toggle("dropping", hasFiles(event) && !!event.relatedTarget));
  addEventListener("drop", (event) => {
    classList.remove("dropping");
    if (!hasFiles(event)) return;
    event.preventDefault();
    open([...event.dataTransfer!.files]);
  });
  const chooser = byId<HTMLInputElement>("chooser");
  chooser.addEventListener("change", () => {
    const files = [...chooser.files!];
    // Otherwise choosing the same file again would be no change.
    chooser.value = "";
    if (files.length > 0) open(files);
  });
}
