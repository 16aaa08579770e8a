/** @jsxRuntime automatic */
/** @jsxImportSource react */
import { useLayoutEffect, useRef } from "react";
import { createRoot } from "react-dom/client";
import { Canvas, useThree } from "@react-three/fiber";
import { WebGPURenderer } from "three/webgpu";
import { SundialShadowNode } from "@sundial/sundial/three";

/** A directional light with Sundial's shadows. */
function Sun(props) {
  const light = useRef();
  const invalidate = useThree((state) => state.invalidate);
  useLayoutEffect(() => {
    const node = light.current.shadow.shadowNode = new SundialShadowNode(light.current);
    node.onReady = invalidate;
    return () => node.dispose();
  }, [invalidate]);
  return <directionalLight ref={light} castShadow {...props} />;
}

createRoot(document.querySelector("div")).render(
  <Canvas
    shadows="percentage"
    frameloop="demand"
    camera={{ position: [0, 4, 6], fov: 45 }}
    gl={(props) => new WebGPURenderer(props).init()}
  >
    <Sun position={[-3, 4, 0]} intensity={2.5} />
    <ambientLight intensity={0.4} />
    <mesh castShadow receiveShadow position={[-1, 1.5, 0]}>
      <torusKnotGeometry args={[0.7, 0.22, 96, 16]} />
      <meshStandardMaterial color="coral" />
    </mesh>
    <mesh receiveShadow rotation-x={-Math.PI / 2}>
      <planeGeometry args={[40, 40]} />
      <meshStandardMaterial />
    </mesh>
  </Canvas>,
);
