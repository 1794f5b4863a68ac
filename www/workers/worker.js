// Starts a worker. Its first message is the compiled module; the Rust side handles all later ones.

import { initSync, worker } from "../solver.js";

self.onmessage = ({ data: module }) => {
  initSync({ module });
  worker();
};
