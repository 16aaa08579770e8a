import "@babylonjs/loaders/glTF/index.js";

export * from "@babylonjs/core";
