import type { Example, PageData } from "./data.js";

/** The built script and style sheet of a page. */
export interface PageAssets {
  readonly script: string;
  readonly style: string;
}

export function pageDocument(data: PageData, assets: PageAssets): string {
  return documentOf(data.title, data, assets);
}

/** A search compiles its model, in a worker that is made from a script in the page. */
export function playgroundDocument(
  examples: readonly Example[],
  assets: PageAssets & { readonly worker: string; readonly licences: string },
): string {
  const texts = `<script type="text/plain" id="worker">${assets.worker}</script>
<template id="licences">${escaped(assets.licences)}</template>
`;
  return documentOf("Playground", examples, assets, " 'unsafe-eval'; worker-src blob:", texts);
}

function escaped(text: string): string {
  return text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Users' text is only in the title and in the data, from which the script makes text nodes. */
function documentOf(
  title: string,
  data: unknown,
  { script, style }: PageAssets,
  permissions: string = "",
  more: string = "",
): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'unsafe-inline'${permissions}">
<link rel="icon" href="data:,">
<title>${escaped(title)} · dve-check</title>
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript. It loads nothing from the network.</noscript>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
${more}<script>${script}</script>
</body>
</html>
`;
}
