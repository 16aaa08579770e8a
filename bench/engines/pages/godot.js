// A Godot web export, which runs `godot_main.gd` and hands back its frame.

export function draw(take) {
  return new Promise((drawn, failed) => {
    Object.assign(globalThis, { take: JSON.stringify(take), drawn });
    const onPrintError = (line) => /^(SCRIPT|SHADER) ERROR/.test(line) && failed(new Error(line));
    const engine = new Engine({ executable: "index", mainPack: "project.pck", canvasResizePolicy: 0, onPrintError });
    engine.startGame({ args: ["--audio-driver", "Dummy"] }).catch(failed);
  });
}
