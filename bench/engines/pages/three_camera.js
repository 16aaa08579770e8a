import { OrthographicCamera, PerspectiveCamera } from "three";

export function cameraOf({ eye, target, up, fov, ortho, near, far }, [width, height]) {
  const [x, y] = [ortho / 2 * width / height, ortho / 2];
  const camera = ortho
    ? new OrthographicCamera(-x, x, y, -y, near, far)
    : new PerspectiveCamera(fov, width / height, near, far);
  camera.position.set(...eye);
  camera.up.set(...up);
  camera.lookAt(...target);
  return camera;
}
