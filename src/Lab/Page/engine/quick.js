// The worker for previews. The page loads this ahead of its other scripts, since the runtime takes longest to start.

import { Runner } from "./runner.js";

export const quick = new Runner(3000);
quick.wake();
