// The script of a report page.

import type { PageData } from "../report/page/data.js";
import { html } from "./dom.js";
import { header } from "./header.js";
import { printing, Tabs } from "./tabs.js";

const data = JSON.parse(document.getElementById("data")?.textContent ?? "") as PageData;
const tabs = new Tabs(data, { hasAddresses: true });

function followAddress(): void {
  const [number, step] = location.hash
    .slice(1)
    .split("/")
    .map((part) => Number.parseInt(part) || 0);
  tabs.show(number, step);
}

document.body.append(header(html("span.file", {}, data.title)), ...tabs.elements);
addEventListener("hashchange", followAddress);
printing(() => tabs);
addEventListener("keydown", (event) => tabs.onKey(event));
followAddress();
