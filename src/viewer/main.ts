// The page's script. The rest is loaded apart, so that a browser which cannot parse it is told so.
import { messageOf, nameOptionsAsFlags } from "../errors.ts";
import { fail, failWith } from "./page/messages.ts";

const BROWSERS = "Use a current Chrome or Edge.";

if (!isSecureContext) {
  fail("WebGPU needs a secure page", "Open this page over https, or from localhost or 127.0.0.1.", true);
} else if (!navigator.gpu) {
  fail("This browser has no WebGPU", `${BROWSERS} The commands, such as render and compare, need no browser.`, true);
} else {
  nameOptionsAsFlags();
  import("./app.ts").then(
    ({ start }) => start().catch(failWith),
    (error) => fail("The page's script cannot run here", `${BROWSERS} ${messageOf(error)}`, true),
  );
}
