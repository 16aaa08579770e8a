export { Canvas, useLoader, useThree } from "@react-three/fiber";
export { createElement, Suspense, useEffect, useLayoutEffect } from "react";
export { createRoot } from "react-dom/client";
