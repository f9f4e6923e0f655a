import { startAnalysis } from "./analysis.js";
import { startKeys } from "./keys.js";
import { startPanel } from "./panel/panel.js";
import { startHeading } from "./panes/heading.js";
import { startLayers } from "./panes/layers.js";
import { acceptDrops, offerStart } from "./panes/starting.js";
import { startText } from "./panes/text.js";
import { startVerdict } from "./panes/verdict.js";
import { startPlan } from "./plan/plan.js";
import { canvas, fit } from "./plan/view.js";
import { openFile } from "./saving.js";
import { faultOf } from "./server.js";
import { notify, state } from "./state.js";

startAnalysis();
startHeading();
startPanel();
startPlan();
startLayers();
startVerdict();
startText();
try {
  await openFile();
  startKeys();
  acceptDrops();
  fit();
  canvas.focus();
  if (!state.text.trim()) offerStart();
} catch (error) {
  notify("server", { text: faultOf(error).message });
}
