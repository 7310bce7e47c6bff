// The page of a run: the viewer on the data in the page, with its step in the address.
import { byId } from "#viewer/dom.js";
import { connectPanes } from "#viewer/panes.js";
import { recordedRun } from "#viewer/run.js";
import { Viewer } from "#viewer/viewer.js";

function stepInAddress() {
  return Number.parseInt(new URLSearchParams(location.hash.slice(1)).get("step") ?? "", 10) || 0;
}

/** @param {number} step */
function putInAddress(step) {
  try {
    history.replaceState(null, "", `#step=${step}`);
  } catch {
    // Some browsers refuse this while a key repeats quickly. The next step mends the address.
  }
}

connectPanes();
const pageRun = recordedRun(JSON.parse(byId("run").textContent ?? ""));
const pageViewer = new Viewer(pageRun, putInAddress);
pageViewer.show(pageRun, null, stepInAddress());
document.title = `${byId("title").textContent} · bigstep`;
window.addEventListener("hashchange", () => pageViewer.go(stepInAddress()));
