import { hasKey, type Post } from "./api.ts";
import { curlCommand } from "./curl.ts";
import { byId, clip } from "./dom.ts";

const MAX_SHOWN = 5000;

const [view, button] = [byId("curl"), byId("copy")];
let command = "";

export function showCurl(request: Post | undefined): void {
  command = request ? curlCommand(request, location.href, hasKey()) : "";
  view.textContent = clip(command, MAX_SHOWN);
  button.textContent = "Copy";
}

button.addEventListener("click", async () => {
  try {
    await navigator.clipboard.writeText(command);
    button.textContent = "Copied";
  } catch {
    // A page served without TLS has no clipboard.
    view.textContent = command;
    getSelection()?.selectAllChildren(view);
    button.textContent = document.execCommand("copy") ? "Copied" : "Selected: copy it by hand";
  }
});
